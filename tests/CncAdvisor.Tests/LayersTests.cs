using System.Text.Json.Nodes;
using CncAdvisor.Advising;
using CncAdvisor.Machining.Input;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.SetUp;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Tests;

public class LayersTests
{
    private const string Learn = """ "Learn": { "material": "C45", "COSTS": { "machinePerMin": 1, "edge": 4 } } """;
    private const string Roughing = """{ "program": "O1", "tool": "1", "duty": "roughing", "partsPerEdge": 40 }""";

    private static PlantText File(string entry = Learn, string plant = "") =>
        PlantText.Of(
            "plant.json",
            $$"""{ {{plant}} "Machines": [{ "id": 7, "mode": "suggest", "line": null, "line": "A", "link": { "type": "mqtt" }, {{entry}} }] }""",
            new()
        );

    private static Setting Set(PlantText file, Place place, string? json) =>
        new(place, json, file.Json.FingerprintAt(place), "engineer", DateTimeOffset.UnixEpoch);

    private static Layers Over(PlantText file, params Setting[] settings) =>
        Layers.Of(file, [.. settings], new([], ""));

    [Fact]
    public void A_setting_takes_the_place_of_the_files_however_that_is_spelled()
    {
        var costs = Set(File(), new("7", Keys.Costs), """{ "machinePerMin": 2, "edge": 9 }""");

        Assert.Equal(9, Over(File(), costs).Plant.Machines[0].Learn!.Costs.Edge);
    }

    [Fact]
    public void Settings_that_no_longer_fit_are_set_aside_and_their_lathe_is_sent_nothing()
    {
        var tool = Set(File(), Keys.OfTool("7", "O1", "1"), Roughing);
        var currency = Set(File(), Keys.OfPlant(Keys.Currency), "\"EUR\"");

        var layers = Over(File(entry: ""), tool, currency);

        Assert.StartsWith("learn.material is missing", layers.SetAside["7"]);
        Assert.Equal((AdviceMode.Monitor, "EUR"), (layers.Plant.Machines[0].Mode, layers.Plant.Currency));
        Assert.Equal(AdviceMode.Suggest, Over(File(), [.. layers.Settings]).Plant.Machines[0].Mode);
    }

    [Theory, InlineData("{ \"machinePer"), InlineData("\0\0\0"), InlineData("")]
    public void A_damaged_setting_is_set_aside_and_its_lathe_is_sent_nothing(string json)
    {
        var layers = Over(File(), Set(File(), new("7", Keys.Costs), json));

        Assert.Contains("damaged", layers.SetAside["7"]);
        Assert.Equal(
            (AdviceMode.Monitor, 4),
            (layers.Plant.Machines[0].Mode, layers.Plant.Machines[0].Learn!.Costs.Edge)
        );
    }

    [Theory, InlineData(@"l1\n"), InlineData(@"l1\r"), InlineData(@"\nl1")]
    public void A_plant_file_cannot_name_a_lathe_with_a_line_break(string id)
    {
        var json = $$"""{ "machines": [{ "id": "{{id}}", "link": { "type": "mqtt" } }] }""";

        var refusal = Assert.Throws<InputException>(() => Over(PlantText.Of("plant.json", json, new())));

        Assert.Contains($"id is \"{id}\"; take", refusal.Message);
    }

    [Fact]
    public void A_start_without_the_plant_file_loses_no_setting()
    {
        Setting[] settings =
        [
            Set(File(), Keys.OfTool("7", "O1", "1"), Roughing),
            Set(File(plant: "\"currency\": \"USD\","), Keys.OfPlant(Keys.Currency), "\"EUR\""),
        ];

        var layers = Over(PlantText.None, settings);

        Assert.Empty(layers.Plant.Machines);
        Assert.Equal(settings, layers.Settings);
    }

    [Fact]
    public void An_export_that_becomes_the_plant_file_takes_over_every_setting()
    {
        Setting[] settings =
        [
            Set(PlantText.None, new("new", Keys.Sampling), "0"),
            Set(PlantText.None, new("new", Keys.Link), """{ "type": "haas", "endpoint": "tcp://127.0.0.1:5051" }"""),
            Set(PlantText.None, Keys.OfPlant(Keys.Currency), "\"EUR\""),
        ];
        var export = Over(PlantText.None, settings).Json.ToJsonString();

        var layers = Over(PlantText.Of("plant.json", export, new()), settings);

        Assert.Empty(layers.Settings);
        Assert.Equal((0, "EUR"), (layers.Plant.Machines[0].Link.SamplingMs, layers.Plant.Currency));
    }

    [Fact]
    public void An_export_names_variables_for_the_files_own_secrets_too()
    {
        var json = JsonNode.Parse(
            """
            { "mqtt": { "Password": "one" }, "influx": { "token": "${TOKEN}" }, "notify": [{ "webhook": "https://h/two${X}" }],
              "machines": [{ "link": { "password": "three" } }] }
            """
        );

        Assert.Equal(
            [
                "${CNCADVISOR_MQTT_PASSWORD}",
                "${TOKEN}",
                "${CNCADVISOR_NOTIFY_0_WEBHOOK}",
                "${CNCADVISOR_MACHINES_0_LINK_PASSWORD}",
            ],
            Secrets.Hidden(json).Strings().Select(text => text.ToString())
        );
    }

    [Theory]
    [InlineData(
        """ "shifts": [{ "name": "A", "from": "6", "to": "14:00" }], """,
        "shifts[0].from is \"6\"; give a time of day"
    )]
    [InlineData(
        """ "shifts": [{ "name": "A", "from": "22:00", "to": "6:00" }, { "name": "B", "from": "5:00", "to": "9:00" }], """,
        "shifts[1] shares its name or some of its hours with \"A\""
    )]
    [InlineData(""" "notify": [{ "webhook": "ftp://s3cr3t" }], """, "notify[0].webhook must be an address")]
    [InlineData(
        """ "notify": [{ "webhook": "http://h", "kinds": ["worn"] }], """,
        "notify[0].kinds[0] has the unknown name"
    )]
    [InlineData(""" "notify": [{ "mail": "setter" }], """, "notify[0].mail is \"setter\"")]
    [InlineData(""" "notify": [{ "mail": "setter@example.org" }], """, "mail is missing")]
    [InlineData(
        """ "mail": { "server": "smtp://u:s3cr3t@h", "from": "a@b.org" }, """,
        "mail.server must be an address"
    )]
    public void Bad_shifts_and_receivers_are_refused_by_their_place(string keys, string error)
    {
        var refusal = Assert.Throws<InputException>(() => File(plant: keys)).Message;

        Assert.Contains($"plant.json: {error}", refusal);
        Assert.DoesNotContain("s3cr3t", refusal);
    }
}
