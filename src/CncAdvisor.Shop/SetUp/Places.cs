using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using CncAdvisor.Advising;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>Finds a setting's place in a plant file's JSON.</summary>
internal static class Places
{
    public const int FingerprintDigits = 2 * SHA256.HashSizeInBytes;

    public static JsonObject? EntryOf(this JsonObject plant, string machine) =>
        machine == ""
            ? plant
            : plant
                .Find("machines")!
                .AsArray()
                .FirstOrDefault(entry => (string?)entry.Find("id") == machine)
                ?.AsObject();

    public static JsonNode? Read(this JsonObject plant, Place place)
    {
        var found = StepsTo(place).Aggregate((JsonNode?)plant.EntryOf(place.Machine), JsonKeys.Find);
        return place.Key switch
        {
            Keys.Tools => (found as JsonArray)?.FirstOrDefault(entry => IsEntryOf(place, entry)),

            // A receiver that was added in the browser stands beside the file's, and in the place of none.
            Keys.Notify => null,
            _ => found,
        };
    }

    /// <summary>A lathe that is not there yet gets an entry.</summary>
    public static void Write(this JsonObject plant, Place place, JsonNode? value)
    {
        if (value is null && plant.Read(place) is null)
            return;

        var steps = StepsTo(place);
        var owner = steps[..^1].Aggregate(plant.EntryOf(place.Machine) ?? AddEntry(plant, place.Machine), Inner);
        if (place.Key is Keys.Tools or Keys.Notify)
            WriteItem(owner, steps[^1], place, value);
        else
            owner.Put(steps[^1], value);
    }

    /// <summary>Changes with what a file has at a place, and gives none of that away.</summary>
    public static string FingerprintAt(this JsonObject plant, Place place)
    {
        var value = Secrets.Hidden(plant.Read(place))?.ToJsonString() ?? "";
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(value)));
    }

    private static string[] StepsTo(Place place) =>
        place.Key == Keys.Programs ? [.. place.Key.Split('.'), place.Program, place.Name] : place.Key.Split('.');

    private static bool IsEntryOf(Place place, JsonNode? entry)
    {
        var program = entry.Find("program")?.ToString().Trim() ?? "";
        var tool = Sample.ToolName(entry.Find("tool")?.ToString() ?? "");
        return tool == place.Name && program.Equals(place.Program, StringComparison.OrdinalIgnoreCase);
    }

    private static JsonObject AddEntry(JsonObject plant, string machine)
    {
        var entry = new JsonObject { ["id"] = machine };
        plant.Find("machines")!.AsArray().Add(entry);
        return entry;
    }

    private static JsonObject Inner(JsonObject owner, string key)
    {
        if (owner.Find(key) is null)
            owner.Put(key, new JsonObject());
        return owner.Find(key)!.AsObject();
    }

    private static void WriteItem(JsonObject owner, string key, Place place, JsonNode? value)
    {
        if (owner.Find(key) is null)
            owner.Put(key, new JsonArray());
        var items = owner.Find(key)!.AsArray();
        if (place.Key == Keys.Tools)
            items.RemoveAll(entry => IsEntryOf(place, entry));
        if (value is not null)
            items.Add(value);
    }
}
