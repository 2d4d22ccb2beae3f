using System.Text.Json;
using System.Text.Json.Nodes;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Shop.Plants;

/// <summary>A plant file as it is written, and as it reads. It is never written back.</summary>
/// <param name="Path">Null where there is no file, and so no lathe.</param>
public sealed record PlantText(string? Path, JsonObject Json, Plant Plant)
{
    public static PlantText None => new(null, new() { ["machines"] = new JsonArray() }, new() { Machines = [] });

    /// <summary>Where the names in it start from.</summary>
    public string Folder => System.IO.Path.GetDirectoryName(Path) ?? "";

    public static PlantText Read(string path, JsonFile files)
    {
        files.Paths.Add(path);
        return Of(path, TextFile.ReadJson(path), files);
    }

    public static PlantText Of(string path, string text, JsonFile files)
    {
        var plant = files.Bind<Plant>(text, path, System.IO.Path.GetDirectoryName(path) ?? "");
        var json = NodeOf(Machining.Input.Json.Parse(text, path))!.AsObject();

        // An id may be spelled with a variable or as a number, and a lathe is looked up by what that comes to.
        foreach (var (entry, machine) in json.Find("machines")!.AsArray().Zip(plant.Machines))
            entry!.AsObject().Put("id", machine.Id);
        return new(path, json, plant);
    }

    /// <summary>A key that is null counts as left out, and may stand beside one of the same name.</summary>
    private static JsonNode? NodeOf(JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
            return new JsonArray([.. element.EnumerateArray().Select(NodeOf)]);
        if (element.ValueKind != JsonValueKind.Object)
            return JsonValue.Create(element);

        var members = new JsonObject();
        foreach (var member in element.EnumerateObject().Where(member => member.Value.ValueKind != JsonValueKind.Null))
            members[member.Name] = NodeOf(member.Value);
        return members;
    }
}
