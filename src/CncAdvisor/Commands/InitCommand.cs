using System.CommandLine;
using CncAdvisor.Plants;
using CncAdvisor.Storage.Files;

namespace CncAdvisor.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write", DefaultValueFactory = _ => "." };
        return new Command("init", "Write a working plant file and job, with schemas for editors") { folder }.Does(
            given =>
            {
                var (target, examples) = (given.GetValue(folder)!, Path.Combine(AppContext.BaseDirectory, "examples"));
                var files = Directory
                    .GetFiles(examples, "*", SearchOption.AllDirectories)
                    .ToDictionary(file => Path.GetRelativePath(examples, file), File.ReadAllText);
                files["plant.json"] = WithSchema(files["plant.json"], "schemas/plant.json");
                files["jobs/shaft.json"] = WithSchema(Json.EmbeddedText("example-job.json"), "../schemas/job.json");
                foreach (var kind in Schemas.Kinds.Keys)
                    files[$"schemas/{kind}.json"] = Schemas.Of(kind);
                if (files.Keys.Select(name => Path.Combine(target, name)).FirstOrDefault(File.Exists) is { } there)
                    throw new InputException($"{there} exists already, so nothing was written; name an empty folder.");
                foreach (var (name, text) in files)
                    JsonFile.WriteText(Path.Combine(target, name), text);
                var plant = Path.Combine(target, "plant.json");
                Console.WriteLine(
                    $"Wrote {plant}, its job, schemas, a part to plan and example tables. Next:\n  cncadvisor run --plant {plant}\n  cncadvisor simulate --plant {plant}"
                );
            }
        );
    }

    private static string WithSchema(string json, string schema) => $"{{\n  \"$schema\": \"{schema}\",{json[1..]}";
}
