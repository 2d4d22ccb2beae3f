using System.Text.Json;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;

namespace CncAdvisor.Dashboard.Tests;

public class ContentTests : Site
{
    [Fact]
    public async Task A_machine_has_the_keys_of_the_contract_even_before_it_has_cut()
    {
        var machine = JsonElement.Parse(await Http.GetStringAsync("/api/machines"))[0];

        Assert.Superset(
            new HashSet<string> { "id", "link", "status", "tool", "wearMm", "advice", "effective" },
            machine.EnumerateObject().Select(key => key.Name).ToHashSet()
        );
        Assert.Equal("mqtt", machine.GetProperty("link").GetString());
    }

    [Fact]
    public async Task Text_from_a_machine_stays_text()
    {
        View = View with
        {
            Tools =
            [
                new()
                {
                    Program = "<img src=x>",
                    Tool = "<b>1",
                    Wear = new(0.1, 0, 0.2),
                },
            ],
        };
        var page = await Http.GetStringAsync("/");

        Assert.Contains("&lt;img src=x&gt;", page);
        Assert.DoesNotContain("<img", page);
    }

    [Fact]
    public async Task The_shift_report_sums_its_own_span_against_the_programmed_regime()
    {
        foreach (var hoursAgo in new[] { 1, 2, 20 })
        {
            var at = DateTimeOffset.UtcNow.AddHours(-hoursAgo);
            History.Add(
                "lathe-1",
                at,
                new Pass
                {
                    Program = "O1",
                    Tool = "1",
                    Spent = new(1, 9, 0.5),
                    Programmed = new(1.5, 10, 0.75),
                }
            );
            History.Add("lathe-1", at, new Cycle("O1", at, 60, true));
        }

        var cells = (await Http.GetStringAsync("/api/shift.csv")).Split('\n')[1].Split(',');

        Assert.Equal("lathe-1,2,0,2,3,18,20,1,1.5,10".Split(','), cells[..10]);
        Assert.Equal(
            TimeSpan.FromHours(8),
            DateTimeOffset.Parse(cells[11], null) - DateTimeOffset.Parse(cells[10], null)
        );
    }

    [Fact]
    public async Task Planning_tells_a_bad_job_from_an_infeasible_one()
    {
        var job = File.ReadAllText(Examples.PublishedShaftFile);

        Assert.Equal(200, await StatusAsync("POST", "/api/plan?wearMm=0.2", job));
        Assert.Equal(400, await StatusAsync("POST", "/api/plan", job.Replace("powerKw", "power")));
        Assert.Equal(422, await StatusAsync("POST", "/api/plan", job.Replace(": 7.5", ": 0.001")));
    }

    [Fact]
    public async Task A_tile_shows_no_tool_that_was_never_advised()
    {
        var advice = new Advice
        {
            Program = "O0",
            Tool = "7",
            Withdrawn = true,
            Reason = "Run as programmed: its program is not running.",
        };
        View = View with { Program = "O1" };
        Assert.DoesNotContain("Tool 1", await Http.GetStringAsync("/"));

        View = View with
        {
            Tools =
            [
                .. View.Tools,
                new()
                {
                    Program = "O0",
                    Tool = "7",
                    Advice = advice,
                },
            ],
        };
        var page = await Http.GetStringAsync("/");

        Assert.Contains("Tool 7", page);
        Assert.DoesNotContain("ithdrawn", page);
    }

    [Fact]
    public void Of_two_due_edges_the_badge_names_the_one_that_the_tile_shows()
    {
        static ToolView Due(string tool, double wearMm) =>
            new()
            {
                Program = "O1",
                Tool = tool,
                Wear = new(wearMm, 0, 1),
                WearLimitMm = 0.4,
                Advice = new()
                {
                    Program = "O1",
                    Tool = tool,
                    ChangeTool = true,
                },
            };
        var lathe = View with { Tools = [Due("2", 0.3), Due("4", 0.38)] };

        Assert.Equal(("Change T4", "4"), (Attention.Of(lathe).Words, Attention.Focus(lathe)!.Tool));
    }

    [Fact]
    public void A_worn_edge_comes_before_an_approval_and_that_before_silence()
    {
        var tool = View.Tools[0];
        LatheView[] lathes =
        [
            View,
            View with
            {
                Status = LatheStatus.Offline,
            },
            View with
            {
                Tools = [tool with { Delivery = Delivery.AwaitsApproval }],
            },
            View with
            {
                Tools =
                [
                    tool with
                    {
                        Advice = new()
                        {
                            Program = "O1",
                            Tool = "1",
                            ChangeTool = true,
                        },
                    },
                ],
            },
        ];

        Assert.Equal(
            ["Change T1", "Approve advice", "No data", "Running"],
            lathes.Select(Attention.Of).OrderBy(attention => attention.Rank).Select(attention => attention.Words)
        );
    }
}
