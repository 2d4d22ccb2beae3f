using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Solving;

namespace CncAdvisor.Benchmarks;

/// <summary>Every feedRate case once. GLOP is handed the half-planes ready made; the exact solver starts from the job.</summary>
public class SolverBenchmark
{
    private readonly List<SolverCase> cases = [.. Examples.Cases.Where(c => c.Job.Objective == Objective.FeedRate)];
    private readonly List<List<Band>> programmes;

    public SolverBenchmark() => programmes = cases.ConvertAll(c => Band.Of(c.Job, c.WearMm));

    public static void Run()
    {
        var both = new SolverBenchmark();
        if (Math.Abs(both.Exact() / both.Glop() - 1) > 1e-6)
            throw new InvalidOperationException("The solvers disagree.");
        BenchmarkRunner.Run<SolverBenchmark>(
            DefaultConfig.Instance.AddJob(
                BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(
                    BenchmarkDotNet.Jobs.Job.Default,
                    InProcessEmitToolchain.Instance
                )
            )
        );
    }

    [Benchmark(Baseline = true)]
    public double Exact() => cases.Sum(c => Solver.Best(c.Job, c.WearMm)?.FeedRateMmMin ?? 0);

    [Benchmark]
    public double Glop() => programmes.Sum(bands => bands.Max(FeedRate));

    private static double FeedRate(Band band)
    {
        using var solver = Google.OrTools.LinearSolver.Solver.CreateSolver("GLOP");
        var (x, y, objective) = (solver.MakeNumVar(-40, 40, "x"), solver.MakeNumVar(-40, 40, "y"), solver.Objective());
        foreach (var plane in band.Planes)
        {
            var limit = solver.MakeConstraint(double.NegativeInfinity, -plane.C);
            limit.SetCoefficient(x, plane.X);
            limit.SetCoefficient(y, plane.Y);
        }
        objective.SetCoefficient(x, 1);
        objective.SetCoefficient(y, 1);
        objective.SetMaximization();
        return solver.Solve() == Google.OrTools.LinearSolver.Solver.ResultStatus.OPTIMAL
            ? Math.Exp(objective.Value())
            : 0;
    }
}
