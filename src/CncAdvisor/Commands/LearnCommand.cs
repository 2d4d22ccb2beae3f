using System.CommandLine;
using CncAdvisor.Advising;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Shop.Replay;
using CncAdvisor.Storage.Sessions;

namespace CncAdvisor.Commands;

internal static class LearnCommand
{
    private static readonly Argument<string> SessionFile = new("FILE")
    {
        Description = "A recording or a lathe's folder of them, a session table or an MTConnect log",
    };
    private static readonly Option<string?> Folder = Options.Text(
        "--out",
        "DIR",
        "Write a plant entry to complete here"
    );

    public static Command Create() =>
        new Command("learn", "List each tool's cuts, as a recorded lathe shows them")
        {
            SessionFile,
            Folder,
            Options.AsJson,
            Options.Inch,
        }
            .ReadingTables()
            .Does(Run);

    private static void Run(ParseResult given)
    {
        var path = NewestIn(given.GetValue(SessionFile)!);
        using var session = new Session(path, given.Profile());
        var operations = Learn(session);
        Output.Warn(session.Warning);
        if (!operations.Exists(operation => operation.Cuts is not []))
            throw new InputException(
                $"{path}: shows no tool feeding while a program runs, so there is nothing to learn; record two or three parts, or check the profile's state, tool and feed."
            );

        var byProgram = operations.GroupBy(operation => operation.Program);
        given.Print(new { Operations = operations }, () =>
            byProgram.Select(program => SetUpSheet.OfProgram(program.Key, [.. program], given.Units()))
        );
        if (given.GetValue(Folder) is { } folder)
            WriteEntry(folder, session.Header?.Machine ?? "lathe-1", operations);
    }

    /// <summary>A recording starts with all that had been learned before it, so a lathe's newest one is enough.</summary>
    private static string NewestIn(string path) =>
        !Directory.Exists(path)
            ? path
            : Directory.GetFiles(path, "*" + Recording.Extension).Max(StringComparer.Ordinal)
                ?? throw new InputException(
                    $"{path}: is a folder with no recording in it; name a file, or a lathe's folder such as cncadvisor-data/sessions/lathe-1."
                );

    private static List<OperationSummary> Learn(Session session)
    {
        var replayer = new Replayer(session);
        foreach (var _ in replayer.Events()) { }
        return SetUpSheet.Operations(replayer.Advisor.State, replayer.Advisor.Settings);
    }

    /// <summary>A file that is there may have been completed already, and is never written over.</summary>
    private static void WriteEntry(string folder, string machine, List<OperationSummary> operations)
    {
        string[] names = ["plant.json", "plant.learned.json"];
        var path = names.Select(name => Path.Combine(folder, name)).FirstOrDefault(candidate => !File.Exists(candidate))
            ?? throw new InputException(
                $"{folder} has both {string.Join(" and ", names)} already, so nothing was written; name another folder."
            );
        Output.Save(path, () => PlantDraft.Of(machine, operations));
        Console.Error.WriteLine($"Replace each null in it, then: cncadvisor check --plant {path}");
    }
}
