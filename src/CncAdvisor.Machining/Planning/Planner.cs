using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;
using static System.FormattableString;

namespace CncAdvisor.Machining.Planning;

/// <summary>One stage of one surface.</summary>
public sealed record Step(
    Surface Surface,
    StageRule Rule,
    double StartDiameterMm,
    double StockMm,
    int Grade,
    double RzUm
);

/// <summary>A machine and a tool for a step: with a job and its optimum for a worn edge, or with the reason why not.</summary>
public sealed record Candidate(
    string Machine,
    string Tool,
    string? Rejection,
    string Coolant = "",
    int Passes = 0,
    Job? Job = null,
    Outcome? Best = null
);

/// <param name="Candidates">The best first; rejected ones last.</param>
public sealed record PlannedStep(Step Step, IReadOnlyList<Candidate> Candidates)
{
    public Candidate? Chosen => Candidates[0].Rejection is null ? Candidates[0] : null;
}

/// <summary>Chooses the blank, clamping and stages by rule, and then optimises every machine and tool pair for each stage.</summary>
public sealed class Planner(Part part, Shop shop)
{
    /// <summary>Beyond the fewest passes that a tool's depth allows, this many more are tried, since a weak lathe needs lighter cuts.</summary>
    private const int SparePasses = 5;

    private readonly Rules rules = shop.Rules ?? Rules.Shipped;

    public Route Plan()
    {
        var (widest, slenderness) = (
            part.Surfaces.Max(s => s.DiameterMm),
            part.LengthMm!.Value / part.Surfaces.Min(s => s.DiameterMm)
        );
        var blank = rules.Blanks.FirstOrDefault(rule =>
            (rule.Materials.Length == 0 || rule.Materials.Contains(part.Material, StringComparer.OrdinalIgnoreCase))
            && part.Batch >= rule.MinBatch
            && !(widest > rule.MaxDiameterMm)
        )
            ?? throw new InputException(
                $"{part.Name}: no rule gives a blank for it; add one under \"blanks\" in the shop's rules."
            );
        var clamping = rules.Clamping.FirstOrDefault(rule => slenderness <= rule.MaxSlenderness)
            ?? throw new InputException(
                Invariant(
                    $"{part.Name}: is {slenderness:0.#} diameters long, more than any clamping rule allows; add a rule for a steady rest."
                )
            );
        var bar =
            Math.Ceiling(
                part.Surfaces.Max(s => s.DiameterMm + 2 * (s.AllowanceMm ?? blank.AllowanceMm)) / blank.DiameterStepMm
                    ?? 0
            ) * blank.DiameterStepMm;
        var steps = part
            .Surfaces.SelectMany(s => Steps(s, s.AllowanceMm ?? (bar - s.DiameterMm) / 2 ?? blank.AllowanceMm))
            .OrderBy(step => step.Rule.Stage)
            .ThenByDescending(step => step.Surface.DiameterMm)
            .ToList();
        var blankDiameter = steps.Max(step => step.StartDiameterMm);
        return new(
            part,
            Invariant($"{blank.Name}, {blankDiameter:0.#} mm across"),
            clamping.Name,
            steps.ConvertAll(step => new PlannedStep(
                step,
                [
                    .. shop
                        .Machines.SelectMany(lathe =>
                            shop.Tools.Select(tool => Try(step, lathe, tool, clamping, blankDiameter))
                        )
                        .OrderBy(candidate => candidate.Best?.Score(part.Objective) ?? double.MaxValue),
                ]
            ))
        );
    }

    private IEnumerable<Step> Steps(Surface surface, double stock)
    {
        var last = Array.FindIndex(rules.Stages, rule =>
            surface.ToleranceGrade >= rule.Grade && surface.RzUm >= rule.RzUm
        );
        if (last < 0)
            throw new InputException(
                Invariant(
                    $"{part.Name}, {surface.Name}: IT{surface.ToleranceGrade} with Rz {surface.RzUm} is finer than turning gives by the rules; plan it to a coarser size, and grind."
                )
            );
        for (var i = 0; i <= last; i++)
        {
            // A thin allowance is all needed by the later stages, and the earlier ones are left out.
            var (rule, take) = (
                rules.Stages[i],
                Math.Round(stock - rules.Stages[(i + 1)..(last + 1)].Sum(later => later.DepthMm), 6)
            );
            if (i < last && take < rule.DepthMm / 4)
                continue;
            yield return new(
                surface,
                rule,
                Math.Round(surface.DiameterMm + 2 * stock, 6),
                take,
                i == last ? surface.ToleranceGrade : rule.Grade,
                i == last ? surface.RzUm!.Value : rule.LeavesRzUm
            );
            stock -= take;
        }
    }

    private Candidate Try(Step step, ShopLathe lathe, ShopTool tool, ClampingRule clamping, double blankDiameter)
    {
        var model = tool.Models.GetValueOrDefault(part.Material)
            ?? ModelLibrary.EntryNamed($"{part.Material}/{tool.Material}")?.Laws;
        var rejection =
            !tool.Stages.Contains(step.Rule.Stage) ? $"the tool is not for the {step.Rule.Stage.Key()} stage"
            : model is null ? $"there are no laws for {part.Material} with {tool.Material}"
            : blankDiameter > lathe.MaxDiameterMm
                ? Invariant($"the blank is {blankDiameter:0.#} mm across, and the lathe takes {lathe.MaxDiameterMm}")
            : part.LengthMm > lathe.MaxLengthMm
                ? Invariant($"the part is {part.LengthMm} mm long, and the lathe takes {lathe.MaxLengthMm}")
            : clamping.Tailstock && !lathe.Tailstock ? "the lathe has no tailstock"
            : step.Grade < lathe.FinestGrade ? $"IT{step.Grade} is needed, and the lathe holds IT{lathe.FinestGrade}"
            : tool.MaxFeedMmRev < lathe.Machine.MinFeedMmRev ? "the lathe cannot feed finely enough for the tool"
            : null;
        if (rejection is not null)
            return new(lathe.Id, tool.Id, rejection);

        var kinds = rules
            .Coolants.FirstOrDefault(rule =>
                (rule.Material ?? part.Material) == part.Material
                && (rule.ToolMaterial ?? tool.Material) == tool.Material
                && (rule.Stage ?? step.Rule.Stage) == step.Rule.Stage
            )
            ?.Kinds
            ?? [];
        var coolant = kinds
            .SelectMany(kind => shop.Coolants.Where(c => c.Kind == kind).OrderBy(c => c.PerMin))
            .FirstOrDefault()
            ?? new Coolant { Id = "dry", Kind = "" };
        var jobs = Enumerable
            .Range((int)Math.Ceiling(step.StockMm / tool.MaxDepthMm - 1e-9), SparePasses + 1)
            .Select(passes => (Passes: passes, Job: JobFor(step, lathe, tool, model!, coolant, clamping, passes)))
            .ToList();

        // The program gets the regime that is safe for a worn edge, since that is what withdrawn advice falls back to.
        var wear = tool.Tool.WearLimitMm;
        return jobs.Select(j =>
                Solver.Best(j.Job, wear) is { } best
                    ? new Candidate(
                        lathe.Id,
                        tool.Id,
                        null,
                        coolant.Id,
                        j.Passes,
                        j.Job with
                        {
                            Cut = j.Job.Cut with
                            {
                                ProgrammedRpm = Math.Floor(best.Rpm * 10) / 10,
                                ProgrammedFeedMmRev = Math.Floor(best.FeedMmRev * 1e4 + 1e-6) / 1e4,
                            },
                        },
                        best
                    )
                    : null
            )
            .OfType<Candidate>()
            .MinBy(candidate => candidate.Best!.Score(part.Objective))
            ?? new(
                lathe.Id,
                tool.Id,
                $"{string.Join(", ", Solver.Conflict(jobs[^1].Job, wear))} conflict, even in {jobs[^1].Passes} passes"
            );
    }

    private Job JobFor(
        Step step,
        ShopLathe lathe,
        ShopTool tool,
        CuttingModel model,
        Coolant coolant,
        ClampingRule clamping,
        int passes
    ) =>
        new()
        {
            Name = $"{part.Name}, {step.Surface.Name}, {step.Rule.Stage.Key()}",
            Machine = lathe.Machine with
            {
                MaxFeedMmRev = Math.Min(lathe.Machine.MaxFeedMmRev, tool.MaxFeedMmRev ?? double.MaxValue),
            },
            Cut = new()
            {
                DiameterMm = step.StartDiameterMm,
                LengthMm = step.Surface.LengthMm * passes,
                DepthMm = Math.Round(step.StockMm / passes, 4),
            },
            Tool = tool.Tool,
            Workpiece = model.RadialForce is null
                ? null
                : new()
                {
                    LengthMm = part.LengthMm!.Value,
                    ClampingFactor = clamping.Factor,
                    ModulusMpa = rules.ModulusMpa.GetValueOrDefault(part.Material, rules.ModulusMpa["*"]),
                    MaxDeflectionMm = step.Rule.MaxDeflectionMm,
                },
            Model = model with
            {
                ToolLife =
                [
                    .. model.ToolLife.Select(band =>
                        band with
                        {
                            C = Math.Round(band.C * Math.Pow(coolant.LifeFactor, band.Life), 3),
                        }
                    ),
                ],
            },
            Limits = new()
            {
                MaxRoughnessUm = model.Roughness is null ? null : step.RzUm,
                MaxRaUm = tool.Tool.NoseRadiusMm is null ? null : step.RzUm / 4,
                MinToolLifeMin = step.Rule.MinToolLifeMin,
                MaxSpeedMMin = tool.MaxSpeedMMin,
            },
            Costs = new()
            {
                MachinePerMin = lathe.PerMin + coolant.PerMin,
                EnergyPerKwh = shop.EnergyPerKwh,
                Edge = tool.EdgeCost,
                ToolChangeMin = tool.ChangeMin,
            },
            Objective = part.Objective,
        };
}
