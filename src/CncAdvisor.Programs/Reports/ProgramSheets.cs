using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Programs.Operations;

namespace CncAdvisor.Programs.Reports;

/// <summary>What a program cuts, by tool and by cut.</summary>
public static class ProgramSheets
{
    public static Sheet Operations(ImportedProgram program)
    {
        var stock = $"{Sheet.Text(program.Blank.DiameterMm)} × {Sheet.Text(program.Blank.LengthMm)} mm";
        var feeding = program.Operations.Sum(operation => operation.Feeding.Seconds);
        var cutting = program.Operations.Sum(operation => operation.CuttingSeconds);
        return new(
            $"{program.Name}, read as {program.Dialect.Key()}",
            ["Tool", "Kind", "Clamp, rpm", "Cuts", "In metal, s", "At feed, s", "Removed, mm³"],
            program.Operations.ConvertAll(OperationRow)
        )
        {
            Notes =
            [
                Invariant(
                    $"From a stock of {stock}: {feeding:0.#} s at feed, of which {cutting:0.#} s in metal. Rapids and tool changes are not timed."
                ),
                .. program.Notes,
            ],
        };
    }

    public static Sheet Cuts(ImportedProgram program) =>
        new(
            "Cuts",
            [
                "Tool",
                "Line",
                "Kind",
                "Diameter, mm",
                "To, mm",
                "Length, mm",
                "Depth, mm",
                "Feed, mm/rev",
                "Speed, m/min",
                "n, rpm",
                "Time, s",
            ],
            [
                .. program.Operations.SelectMany(operation =>
                    operation.Cuts.Select(cut => CutRow(program, operation, cut))
                ),
            ]
        );

    /// <summary>A line of another file than the main one is named with that file.</summary>
    public static object LineOf(ImportedProgram program, string file, int line) =>
        file == program.File ? line : $"{Path.GetFileName(file)}:{line}";

    private static object?[] OperationRow(ProgramOperation operation) =>
        [
            operation.Tool,
            operation.Kind.Key(),
            operation.Feeding.ClampRpm,
            operation.Cuts.Count,
            Math.Round(operation.CuttingSeconds, 1),
            Math.Round(operation.Feeding.Seconds, 1),
            Math.Round(operation.RemovedMm3),
        ];

    private static object?[] CutRow(ImportedProgram program, ProgramOperation operation, ProgramCut own)
    {
        var cut = own.Cut;
        return
        [
            operation.Tool,
            LineOf(program, own.File, own.Line),
            own.Kind.Key(),
            cut.DiameterMm,
            cut.EndDiameterMm,
            cut.LengthMm,
            cut.DepthMm,
            cut.ProgrammedFeedMmRev,
            cut.ProgrammedSpeedMMin,
            cut.ProgrammedRpm,
            Math.Round(own.Seconds, 2),
        ];
    }
}
