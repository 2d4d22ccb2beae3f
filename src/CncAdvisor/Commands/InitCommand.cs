using System.CommandLine;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Commands;

internal static class InitCommand
{
    private static readonly Argument<string> Folder = new("DIR")
    {
        Description = "Where to write",
        DefaultValueFactory = _ => ".",
    };

    public static Command Create() =>
        new Command("init", "Write a working plant file and job, with schemas for editors") { Folder }.Does(Run);

    private static void Run(ParseResult given)
    {
        var target = given.GetValue(Folder)!;
        var files = Files();
        if (files.Keys.Select(name => Path.Combine(target, name)).FirstOrDefault(File.Exists) is { } there)
            throw new InputException($"{there} exists already, so nothing was written; name an empty folder.");
        foreach (var (name, text) in files)
            JsonFile.WriteText(Path.Combine(target, name), text);
        var plant = Path.Combine(target, "plant.json");
        Console.WriteLine(
            $"Wrote {plant}, its job, schemas, a part to plan and example tables. Next:\n  cncadvisor run --plant {plant}\n  cncadvisor simulate --plant {plant}"
        );
    }

    /// <summary>Their texts, by their names in the folder.</summary>
    private static Dictionary<string, string> Files()
    {
        var examples = Path.Combine(AppContext.BaseDirectory, "examples");
        var files = Directory
            .GetFiles(examples, "*", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(examples, file), File.ReadAllText);
        files["plant.json"] = WithSchema(files["plant.json"], "schemas/plant.json");
        files["jobs/shaft.json"] = WithSchema(Json.EmbeddedText("example-job.json"), "../schemas/job.json");
        foreach (var kind in Schemas.Kinds.Keys)
            files[$"schemas/{kind}.json"] = Schemas.Of(kind);
        return files;
    }

    private static string WithSchema(string json, string schema) => $"{{\n  \"$schema\": \"{schema}\",{json[1..]}";
}
