using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Machining.Planning;

/// <summary>One insert on one lathe, with all the steps that it cuts there. Its edge wears in them all, so it is one tool.</summary>
/// <param name="Number">Counts a lathe's tools from 1, in the order of their first use.</param>
public sealed record Station(string Machine, int Number, List<PlannedStep> Steps)
{
    public static List<Station> Of(Route route) =>
        [
            .. route
                .Steps.Where(step => step.Chosen is not null)
                .GroupBy(step => step.Chosen!.Machine)
                .SelectMany(lathe =>
                    lathe
                        .GroupBy(step => step.Chosen!.Tool)
                        .Select((steps, index) => new Station(lathe.Key, index + 1, [.. steps]))
                ),
        ];

    /// <summary>All its cuts, each with the limits of its own step. Where coolants differ, that of its longest step stands.</summary>
    public Job JobOf(Part part)
    {
        var jobs = Steps.ConvertAll(step => step.Chosen!.Job!);
        if (jobs is [var only])
            return only;
        var longest = Steps.MaxBy(step => step.Chosen!.Best!.CutTimeMin)!.Chosen!.Job!;
        return longest with
        {
            Name = $"{part.Name}, {longest.Tool.Insert}",
            Cut = null!,
            Cuts = AtMostAJobs([.. jobs.SelectMany(WithOwnLimits)]),
            Workpiece = longest.Workpiece is { } work ? work with { MaxDeflectionMm = null } : null,
            Limits = longest.Limits with
            {
                MaxRoughnessUm = null,
                MaxRaUm = null,
                MinToolLifeMin = jobs.Min(job => job.Limits.MinToolLifeMin),
            },
        };
    }

    private static IEnumerable<Cut> WithOwnLimits(Job job) =>
        job.AllCuts.Select(cut =>
            cut with
            {
                MaxRoughnessUm = job.Limits.MaxRoughnessUm,
                MaxRaUm = job.Limits.MaxRaUm,
                MaxDeflectionMm = job.Workpiece?.MaxDeflectionMm,
            }
        );

    /// <summary>With too many, passes of one step are taken in pairs at the larger diameter.</summary>
    private static Cut[] AtMostAJobs(Cut[] cuts)
    {
        Cut[] paired =
        [
            .. cuts.GroupBy(cut => cut with { DiameterMm = 0, LengthMm = 0 })
                .SelectMany(alike => alike.Chunk(2))
                .Select(pair => pair[0] with { LengthMm = pair.Sum(cut => cut.LengthMm) }),
        ];
        return cuts.Length <= Job.MostCuts || paired.Length == cuts.Length ? cuts : AtMostAJobs(paired);
    }
}
