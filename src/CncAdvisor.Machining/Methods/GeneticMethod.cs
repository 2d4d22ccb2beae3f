using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Laws;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Machining.Methods;

/// <summary>
/// Fonseca and Fleming's multi-objective genetic algorithm over speed and feed. With one criterion it is a plain ranked
/// search. A regime that breaks limits is dominated by any that breaks them less. The best found are kept aside, and
/// the range that the genes code narrows around them, since a front can be far smaller than the machine's range.
/// </summary>
public sealed class GeneticMethod
{
    private const int Size = 500,
        Bits = GeneRange.Bits,
        Window = 8,
        LeastWindows = 6,
        MostGenerations = 400,
        MostKept = 400;
    private const double Crossover = 0.93,
        Mutation = 0.07,
        LeastChange = 0.001;

    private readonly Job job;
    private readonly double wearMm;
    private readonly Func<Outcome, double[]> criteria;
    private readonly List<Limit> limits;
    private readonly Chance chance;
    private readonly (double Low, double High) rpms;
    private readonly List<Outcome> path = [];
    private List<Individual> kept = [];
    private GeneRange speeds = new(0, 1),
        feeds = new(0, 1);
    private int generations;

    private GeneticMethod(Job job, double wearMm, Func<Outcome, double[]> criteria, ulong seed)
    {
        this.job = job;
        this.wearMm = wearMm;
        this.criteria = criteria;
        limits = Limits.Of(job);
        chance = new Chance(seed);
        rpms = CutPoints.RpmRange(job);
    }

    public static Search Solve(Job job, double wearMm, ulong seed)
    {
        var score = Solver.Score(job, wearMm);
        var run = new GeneticMethod(job, wearMm, outcome => [score(outcome)], seed);
        run.Evolve((before, now) => 1 - score(now[0]) / score(before[0]));
        return new(run.kept[0].Outcome, run.generations, run.path);
    }

    /// <summary>The front of cost, energy and output. It stops when its hypervolume has settled.</summary>
    public static (List<Outcome> Front, int Generations) Front(Job job, double wearMm, ulong seed)
    {
        var run = new GeneticMethod(job, wearMm, Pareto.Criteria, seed);
        run.Evolve(
            (before, now) =>
                new FrontScale(now) is var scale
                    ? 1 - Pareto.Hypervolume(before, scale) / Pareto.Hypervolume(now, scale)
                    : 0
        );
        return (Pareto.Undominated(run.kept.Select(one => one.Outcome)), run.generations);
    }

    private void Evolve(Func<List<Outcome>, List<Outcome>, double> change)
    {
        var population = Scatter();
        var settled = new List<List<Outcome>>();
        while (++generations < MostGenerations)
        {
            Keep(population);
            if (path.Count == 0 || path[^1] != kept[0].Outcome)
                path.Add(kept[0].Outcome);
            if (generations % Window == 0 && generations > Window)
            {
                if (kept[0].Excess == 0)
                    settled.Add(kept.ConvertAll(one => one.Outcome));
                if (settled.Count >= LeastWindows && !(change(settled[^3], settled[^1]) >= LeastChange))
                    return;
                speeds = speeds.Around(kept.ConvertAll(one => one.X));
                feeds = feeds.Around(kept.ConvertAll(one => one.Y));
                kept = kept.ConvertAll(one => one with { Genes = (speeds.Code(one.X) << Bits) | feeds.Code(one.Y) });
                population = Scatter();
            }
            population = Breed([
                .. population.Skip(Size / 5),
                .. Enumerable.Range(0, Size / 5).Select(_ => kept[chance.Below(kept.Count)]),
            ]);
        }
        if (kept[0].Excess > 0)
            throw new Input.InputException(
                "The genetic algorithm found no regime within the limits, which leave very little room; use exact."
            );
    }

    private Individual[] Scatter() =>
        [.. Enumerable.Range(0, Size).Select(_ => Born((uint)(chance.Uniform() * uint.MaxValue)))];

    private Individual[] Breed(Individual[] parents)
    {
        // Rank is 1 plus the number that dominate. Those of one rank then share its fitness with their neighbours.
        var ranks = Array.ConvertAll(parents, one => 1 + parents.Count(other => other.Beats(one)));
        var wheel = new double[Size];
        var place = 0;
        foreach (
            var rank in Enumerable
                .Range(0, Size)
                .GroupBy(i => ranks[i])
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray())
        )
        {
            var total = rank.Sum(_ => Math.Exp(-5.0 * place++ / Size));
            var radius =
                (
                    rank.Max(i => parents[i].X)
                    - rank.Min(i => parents[i].X)
                    + rank.Max(i => parents[i].Y)
                    - rank.Min(i => parents[i].Y)
                ) / 20
                + 1e-9;
            var shares = Array.ConvertAll(rank, i =>
                1
                / rank.Sum(j =>
                    Math.Max(
                        0,
                        1 - (Math.Abs(parents[i].X - parents[j].X) + Math.Abs(parents[i].Y - parents[j].Y)) / radius
                    )
                )
            );
            var sum = shares.Sum();
            for (var k = 0; k < rank.Length; k++)
                wheel[rank[k]] = total * shares[k] / sum;
        }
        for (var i = 1; i < Size; i++)
            wheel[i] += wheel[i - 1];
        uint Pick() =>
            parents[
                Math.Min(Size - 1, Array.BinarySearch(wheel, chance.Uniform() * wheel[^1]) is var at and < 0 ? ~at : 0)
            ].Genes;

        return Array.ConvertAll(parents, _ =>
        {
            var mask = chance.Uniform() < Crossover ? uint.MaxValue << (1 + chance.Below(2 * Bits - 1)) : uint.MaxValue;
            var genes = (Pick() & mask) | (Pick() & ~mask);
            for (var bit = 0; bit < 2 * Bits; bit++)
                genes ^= chance.Uniform() < Mutation ? 1u << bit : 0;
            return Born(genes);
        });
    }

    private void Keep(Individual[] population)
    {
        foreach (
            var one in population.Where(one =>
                !kept.Exists(other =>
                    other.Beats(one)
                    || (other.Excess == one.Excess && other.Criteria.AsSpan().SequenceEqual(one.Criteria))
                )
            )
        )
        {
            kept.RemoveAll(one.Beats);
            kept.Add(one);
        }
        kept = [.. kept.OrderBy(one => one.Criteria[0])];
        while (kept.Count > MostKept)
            kept.RemoveAt(
                Enumerable
                    .Range(1, kept.Count - 2)
                    .MinBy(i => Math.Min(kept[i].Apart(kept[i - 1]), kept[i].Apart(kept[i + 1])))
            );
    }

    private Individual Born(uint genes)
    {
        var x = speeds.Place(genes >> Bits);
        var y = feeds.Place(genes & ((1 << Bits) - 1));
        var machine = job.Machine;
        var outcome = Outcome.Of(
            job,
            rpms.Low * Math.Pow(rpms.High / rpms.Low, x),
            machine.MinFeedMmRev * Math.Pow(machine.MaxFeedMmRev / machine.MinFeedMmRev, y),
            wearMm
        );
        return new(genes, x, y, outcome, limits.Excess(job, outcome), criteria(outcome));
    }

    private sealed record Individual(uint Genes, double X, double Y, Outcome Outcome, double Excess, double[] Criteria)
    {
        public bool Beats(Individual other) =>
            Excess < other.Excess || (Excess == 0 && Pareto.Dominates(Criteria, other.Criteria));

        public double Apart(Individual other) => Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
    }
}
