using System.Text.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>What one change does to the stored settings, and what the audit log says of it.</summary>
/// <param name="Secrets">Those that the added settings name, in plain text.</param>
internal sealed record SettingsChange(
    List<Setting> Added,
    List<Setting> Removed,
    Dictionary<string, string> Secrets,
    List<(string Machine, string Action, string Detail)> Audit
)
{
    private static readonly JsonSerializerOptions Readable = new(Json.Indented) { WriteIndented = false };

    public static SettingsChange Setting(Layers now, IEnumerable<NewValue> values, string who, string? remark)
    {
        var secrets = new Dictionary<string, string>();
        var set = values
            .Where(value => IsNews(now, value))
            .Select(value => SettingOf(now, value, who, secrets))
            .ToList();

        // Taking out what the file does not have leaves nothing to keep.
        var kept = set.FindAll(setting => setting.Json is not null || now.File.Json.Read(setting.Place) is not null);
        var replaced = now.Settings.FindAll(old => set.Exists(setting => Replaces(setting.Place, old.Place)));
        var audit = set.ConvertAll(setting => (setting.Place.Machine, "change set-up", WordsOf(setting, remark)));
        return new(kept, replaced, secrets, audit);
    }

    public static SettingsChange TakingBack(Layers now, Func<Place, bool> which)
    {
        var taken = now.Settings.FindAll(setting => which(setting.Place));
        var audit = taken.ConvertAll(setting => (setting.Place.Machine, "take back setting", setting.Place.InWords()));
        return new([], taken, [], audit);
    }

    /// <summary>A new link starts afresh, without the signals and variables of the old one.</summary>
    private static bool Replaces(Place place, Place old)
    {
        var isInside = old.Machine == place.Machine && old.Key.StartsWith($"{place.Key}.", StringComparison.Ordinal);
        return isInside || old.IsSameAs(place);
    }

    private static string WordsOf(Setting setting, string? remark) =>
        $"{setting.Place.InWords()}: {setting.Json ?? "taken out"}{(remark is null ? "" : $"; {remark}")}";

    /// <summary>A form sends all its fields, and those that were left alone stay the plant file's.</summary>
    private static bool IsNews(Layers now, NewValue change)
    {
        var mayBeHidden =
            change.Place.Key is Keys.Link or Keys.Notify || now.SetAside.ContainsKey(change.Place.Machine);
        return mayBeHidden || !JsonNode.DeepEquals(now.Json.Read(change.Place), change.Value);
    }

    private static Setting SettingOf(Layers now, NewValue change, string who, Dictionary<string, string> secrets)
    {
        var value = change.Value?.DeepClone();
        SetUp.Secrets.RefuseVariables(value);
        foreach (var (name, secret) in SetUp.Secrets.TakeOut(value, change.Place))
            secrets[name] = secret;
        var json = value?.ToJsonString(Readable);
        return new(change.Place, json, now.File.Json.FingerprintAt(change.Place), who, DateTimeOffset.UtcNow);
    }
}
