using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Files;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>What settings refer to, and the data folder holds beside them.</summary>
internal sealed record Belongings(Dictionary<string, string> Secrets, string ProgramsFolder);

/// <summary>A plant file with the browser's settings laid over it. Where both set one thing, the later change wins.</summary>
/// <param name="Settings">All that are kept, also those that are set aside.</param>
internal sealed partial record Layers(PlantText File, List<Setting> Settings, JsonObject Json, Plant Plant)
{
    private const string Source = "set-up";

    /// <summary>Settings that the file has changed since, and that are no longer kept.</summary>
    public List<Setting> Outdated { get; private init; } = [];

    /// <summary>By lathe, why its settings no longer fit the file. The plant's own stand under "".</summary>
    public Dictionary<string, string> SetAside { get; private init; } = [];

    public BookTerms Terms { get; } = Plant.Books();

    /// <summary>Settings that do not fit are set aside, so that one lathe's cannot keep the plant from running.</summary>
    public static Layers Of(PlantText file, List<Setting> stored, Belongings belongings)
    {
        var outdated = stored.FindAll(setting => IsOutdated(setting, file));
        List<Setting> kept = [.. stored.Except(outdated)];
        var groups = kept.GroupBy(setting => setting.Place.Machine)
            .Where(group => IsThere(group, file))
            .OrderBy(group => group.Key != "")
            .ToList();
        try
        {
            return Bind(file, groups.SelectMany(group => group), belongings) with
            {
                Settings = kept,
                Outdated = outdated,
            };
        }
        catch (InputException)
        {
            return OneByOne(file, groups, belongings) with { Settings = kept, Outdated = outdated };
        }
    }

    /// <summary>A start without the file, or without the lathe, is no edit of it.</summary>
    private static bool IsOutdated(Setting setting, PlantText file)
    {
        var isInFile = file.Path is not null && file.Json.EntryOf(setting.Place.Machine) is not null;
        var isFingerprint =
            setting.FileValue.Length == Places.FingerprintDigits && setting.FileValue.All(char.IsAsciiHexDigit);
        return isInFile && isFingerprint && file.Json.FingerprintAt(setting.Place) != setting.FileValue;
    }

    /// <summary>The settings of a lathe that has left the file wait for it to come back.</summary>
    private static bool IsThere(IGrouping<string, Setting> lathe, PlantText file) =>
        file.Json.EntryOf(lathe.Key) is not null || lathe.Any(setting => setting.Place.Key == Keys.Link);

    private static Layers OneByOne(PlantText file, List<IGrouping<string, Setting>> groups, Belongings belongings)
    {
        var fitting = new List<Setting>();
        var setAside = new Dictionary<string, string>();
        foreach (var group in groups)
        {
            try
            {
                Bind(file, fitting.Concat(group), belongings);
                fitting.AddRange(group);
            }
            catch (InputException misfit)
            {
                setAside[group.Key] = string.Join('\n', misfit.Errors.Select(error => Lead().Replace(error, "")));
                fitting.AddRange(Silenced(group.First(), file));
            }
        }
        return Bind(file, fitting, belongings) with { SetAside = setAside };
    }

    /// <summary>What was set aside may have been a limit, so the lathe is sent nothing meanwhile.</summary>
    private static IEnumerable<Setting> Silenced(Setting any, PlantText file)
    {
        var machine = any.Place.Machine;
        if (machine != "" && file.Json.EntryOf(machine) is not null)
            yield return any with
            {
                Place = new(machine, Keys.Mode),
                Json = "\"monitor\"",
            };
    }

    private static Layers Bind(PlantText file, IEnumerable<Setting> settings, Belongings belongings)
    {
        // A link is written before the keys inside it.
        var ordered = settings.OrderBy(setting => setting.Place.Key != Keys.Link).ToList();
        if (ordered is [])
            return new(file, [], file.Json, file.Plant);

        var json = file.Json.DeepClone().AsObject();
        foreach (var setting in ordered)
            json.Write(setting.Place, ValueOf(setting, belongings));
        var plant = new JsonFile { Secrets = belongings.Secrets }.Bind<Plant>(json.ToJsonString(), Source, file.Folder);
        return new(file, [], json, plant);
    }

    internal static JsonNode? ValueOf(Setting setting, Belongings belongings)
    {
        var value = Parsed(setting);
        if (setting.Place.Key == Keys.Programs && value.Find("file") is { } dropped)
            dropped.ReplaceWith(Path.Combine(belongings.ProgramsFolder, dropped.ToString()));
        return value;
    }

    private static JsonNode? Parsed(Setting setting)
    {
        try
        {
            return setting.Json is null ? null : JsonNode.Parse(setting.Json);
        }
        catch (JsonException)
        {
            throw new InputException(
                $"What was stored for {setting.Place.InWords()} is damaged; take it back, and set it again."
            );
        }
    }

    /// <summary>Whoever reads the error knows which lathe it is of.</summary>
    [GeneratedRegex($@"^{Source}: (machines\[\d+\] \(.*?\): )?")]
    private static partial Regex Lead();
}
