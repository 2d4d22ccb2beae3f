using System.Text.Json;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Programs;
using CncAdvisor.Programs.Operations;
using CncAdvisor.Programs.Review;

namespace CncAdvisor.Commands;

/// <summary>A job for each turning tool of an imported program, and a plant file that names them.</summary>
/// <param name="assumed">What the jobs hold that nobody has given. It heads each one as a comment.</param>
internal sealed class ImportedPlant(ImportedProgram program, ProgramJobs jobs, List<string> assumed)
{
    private const string PlantFile = "plant.json";

    /// <summary>A file that is there may have been completed already, and is never written over.</summary>
    public void Write(string folder)
    {
        var files = program
            .Operations.Where(operation => operation.Kind == OperationKind.Turning)
            .Select(operation => (Path: Path.Combine(folder, FileOf(operation)), Text: JobText(operation)))
            .Append((Path: Path.Combine(folder, PlantFile), Text: PlantText()))
            .ToList();
        if (files.Find(file => File.Exists(file.Path) && File.ReadAllText(file.Path) != file.Text).Path is { } edited)
            throw new InputException(
                $"{edited}: is there already and differs, so nothing was written; name another folder."
            );
        files.ForEach(file => Output.Save(file.Path, () => file.Text));
        assumed.ForEach(Console.Error.WriteLine);
    }

    private static string Quoted(string text) => JsonSerializer.Serialize(text, Json.Indented);

    private static string Comment(string text) => $"// {ForeignText.Printable(text)}\n";

    /// <summary>A tool's name comes from the program, so only a number goes into a path.</summary>
    private string FileOf(ProgramOperation operation) =>
        int.TryParse(operation.Tool, out var station)
            ? $"jobs/T{station}.json"
            : $"jobs/tool-{program.Operations.IndexOf(operation) + 1}.json";

    /// <summary>The library's laws are named and not spelled out, so that they stay the library's.</summary>
    private string JobText(ProgramOperation operation)
    {
        var job = jobs.Of(operation);
        var json = JobEdit.ToJson(job);
        if (ModelLibrary.KeyOf(jobs.Material) is { } entry && job.Model.Library == entry)
            json["model"] = entry;
        List<string> notes = [.. assumed];
        if (jobs.AssumesNoseOf(operation))
            notes.Add("The nose radius is assumed.");
        if (Array.Exists(job.Cuts!, cut => cut.MaxRaUm is not null))
            notes.Add("maxRaUm stands on the cuts whose surface the part keeps. Check it against the drawing.");
        return string.Concat(notes.Select(Comment)) + json.ToJsonString(Json.Indented) + "\n";
    }

    private string PlantText() =>
        $$"""
            {
              "machines": [
                {
                  "id": "lathe-1",
                  // monitor sends nothing. Check the jobs, and then go on to approve and to suggest.
                  "mode": "monitor",
                  // Put the lathe's own link here, or copy the operations into the entry that it has.
                  "link": { "type": "mqtt" },
                  // "program" must be the name that the control reports. Grooving and drilling tools belong under "learn".
                  "operations": [
            {{string.Join(",\n", program.Operations.Select(Entry).OfType<string>())}}
                  ]
                }
              ]
            }

            """;

    private string? Entry(ProgramOperation operation)
    {
        var feedMode = operation.FeedsPerMinute ? """, "feedMode": "perMinute" """.TrimEnd() : "";
        var rest = operation.Kind switch
        {
            OperationKind.Turning => $"\"job\": {Quoted(FileOf(operation))}{feedMode}",
            OperationKind.Threading => "\"threading\": true",
            _ => null,
        };
        return rest is null
            ? null
            : $"        {{ \"program\": {Quoted(program.Name)}, \"tool\": {Quoted(operation.Tool)}, {rest} }}";
    }
}
