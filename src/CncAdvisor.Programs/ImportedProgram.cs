using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Programs.Controls;
using CncAdvisor.Programs.Metal;
using CncAdvisor.Programs.Operations;
using CncAdvisor.Programs.Paths;
using CncAdvisor.Programs.Running;

namespace CncAdvisor.Programs;

/// <summary>A part program, run against its stock.</summary>
/// <param name="Name">As the program gives it, or else its file's.</param>
/// <param name="Part">The stock as the program leaves it.</param>
/// <param name="Notes">What was assumed or passed over.</param>
public sealed record ImportedProgram(
    string File,
    string Name,
    Dialect Dialect,
    Blank Blank,
    Stock Part,
    List<Move> Moves,
    List<ProgramOperation> Operations,
    IReadOnlyList<string> Notes
)
{
    public const int MostTools = 200;

    /// <summary>Few inserts take more, so a deeper cut more likely means the wrong stock.</summary>
    private const double DoubtfulDepthMm = 8;

    /// <param name="beside">The file beside this one that has one of some names, for sub-programs.</param>
    public static ImportedProgram Of(Source source, ImportOptions options, Func<string[], Source?> beside)
    {
        var notes = new Notes();
        var run = Interpreter.Run(source, options, beside, notes);
        var byTool = Feeding.ByTool(run.Moves);
        if (byTool.Count > MostTools)
            throw new InputException(
                $"{source.File}: feeds with more than {MostTools} tools, which is the limit; split it."
            );

        var sweeps = Sweep.In(run.Moves);
        var stock = new Stock(options.Blank);
        var tallies = new Tallies();
        var sizes = new ToolSizes(options, new(run.ToolCalls, run.IsInch), sweeps, notes);
        var machinist = new Machinist(sweeps, stock, sizes, tallies, notes);
        machinist.CutAll();

        var surfaces = new FinalSurfaces(stock, machinist.Faces);
        var operations = new List<ProgramOperation>();
        foreach (var (tool, feeding) in byTool)
            operations.Add(
                new(tool, CutList.Of(tallies[tool].Stretches(), surfaces), tallies[tool].RemovedMm3, feeding)
            );
        operations.ForEach(operation => NoteDoubts(operation, notes));
        var name = run.Name ?? Path.GetFileNameWithoutExtension(source.File);
        return new(source.File, name, run.Dialect, options.Blank, stock, run.Moves, operations, notes.All);
    }

    /// <summary>For jobs, which need each cut's speed.</summary>
    public ImportedProgram WithAllSpeeds() =>
        Operations.Select(operation => operation.CutWithNoSpeed).OfType<ProgramCut>().FirstOrDefault() is { } cut
            ? throw new InputException($"{cut.File}: line {cut.Line}: {Setting.NoSpeed}")
            : this;

    private static void NoteDoubts(ProgramOperation operation, Notes notes)
    {
        if (operation.CutWithNoSpeed is { } cut)
            notes.Once($"Line {cut.Line}: tool {operation.Tool} has no spindle speed, so it cannot be reviewed.");
        if (operation.Cuts is [])
            notes.Once($"Tool {operation.Tool} meets no metal; check the stock, whose face must be at Z0.");
        var turning = operation.Cuts.Where(each => each.Kind == OperationKind.Turning);
        if (turning.MaxBy(each => each.Cut.DepthMm) is { Cut.DepthMm: > DoubtfulDepthMm } deepest)
            notes.Once(
                Invariant(
                    $"Line {deepest.Line}: tool {operation.Tool} cuts {deepest.Cut.DepthMm:0.#} mm deep; check the stock."
                )
            );
    }
}
