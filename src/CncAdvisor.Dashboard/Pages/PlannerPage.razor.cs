using System.Text.Json;
using CncAdvisor.Dashboard.Access;
using CncAdvisor.Dashboard.Components;
using CncAdvisor.Dashboard.Planning;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Machining.Reports;
using CncAdvisor.Shop.Deciding;

namespace CncAdvisor.Dashboard.Pages;

public partial class PlannerPage
{
    private const string Example = "An example";

    private readonly Dictionary<string, Job> starts = [];
    private string start = Example;
    private JobDraft draft = null!;
    private double? wearMm = 0.2;
    private IReadOnlyList<string> errors = [];
    private Job? job;
    private Plan? plan;
    private Sheet? card;

    private string JobAddress =>
        $"data:application/json;base64,{Convert.ToBase64String(JsonSerializer.SerializeToUtf8Bytes(job, Json.Indented))}";

    protected override void OnInitialized()
    {
        starts[Example] = ModelLibrary.ExampleJob;
        foreach (var lathe in Floor.Lathes())
        {
            foreach (var operation in Floor.Find(lathe.Id)?.Settings.Operations ?? [])
            {
                if (operation.Job is { } own && !starts.ContainsValue(own))
                    starts[$"{lathe.Id}, {operation.Program} tool {operation.Tool}"] = own;
            }
        }
        Start();
    }

    private void Start() => Edit(() => draft = new(starts[start]));

    private void Edit(Action change)
    {
        change();
        Solve();
    }

    /// <summary>What could be worked out is shown, even if a later step has no regime.</summary>
    private void Solve()
    {
        job = null;
        plan = null;
        card = null;
        wearMm = Math.Clamp(wearMm ?? 0, 0, Planner.MostWearMm);
        var denial = Denial.Of(() =>
        {
            job = draft.Parse();
            plan = PlanOf(job, wearMm.Value);
            card = ProcessCard.For(job).ToSheet(Units).InShopWords();
        });
        errors = denial?.Why.Split('\n') ?? [];
    }

    private Plan PlanOf(Job of, double wear)
    {
        var (best, _, front) = Shop.Planner.Solve(Who, of, wear);
        var plot = new FrontPlot(front, genetic: []);
        return new(
            Explanation.Regime(of, best),
            RegionPlot.Of(of, best, [], Units),
            front.ToSheet(Units).InShopWords(),
            plot.OfCost(Terms.Heading("Cost per part")),
            plot.OfEnergy()
        );
    }

    private sealed record Plan(Sheet Best, string Region, Sheet Front, string CostFront, string EnergyFront);
}
