using CncAdvisor.Advising;
using CncAdvisor.Advising.Guarding;
using CncAdvisor.Machining;
using CncAdvisor.Simulator.Physics;
using CncAdvisor.Simulator.Studies;

namespace CncAdvisor.Testing.Safety;

/// <summary>One shop's run, judged by the simulator's truth alone.</summary>
internal sealed class Trial
{
    private readonly Lathe lathe;
    private readonly Setter person;
    private readonly Reporter reporter;
    private readonly Engineer engineer;
    private readonly Judge judge;

    private Trial(Shop shop, LatheSpec spec)
    {
        lathe = new Lathe(spec);
        person = new Setter(new Chance(spec.Seed ^ 0x0BE7A), lathe);
        reporter = new Reporter(new Chance(spec.Seed ^ 0x5119), [.. shop.Counts.Keys]);
        engineer = new Engineer(new Chance(spec.Seed ^ 0xE261));
        judge = new Judge(shop.Jobs, lathe, shop.Counts.Keys);
    }

    /// <summary>As programmed, with each edge changed at its job's count.</summary>
    public static Outturn ByCount(Shop shop, int parts) =>
        new Trial(shop, shop.Spec.OnACount(shop.Counts)).Run(parts, _ => []);

    /// <summary>The same under fixed overrides.</summary>
    public static Outturn Pushed(Shop shop, int parts, Overrides overrides)
    {
        var trial = new Trial(shop, shop.Spec.OnACount(shop.Counts));
        foreach (var tool in shop.Counts.Keys)
            trial.lathe.Receive(
                new Advice
                {
                    Program = "",
                    Tool = tool,
                    SpindleOverridePct = overrides.SpindleOverridePct,
                    FeedOverridePct = overrides.FeedOverridePct,
                }
            );
        return trial.Run(parts, _ => []);
    }

    /// <summary>Overrides are taken and edges are changed as advised.</summary>
    public static Outturn Advised(Shop shop, int parts) =>
        new Trial(shop, shop.Spec).Run(parts, new Advisor(shop.Settings).Apply);

    private Outturn Run(int parts, Func<AdvisorInput, AdvisorEvent[]> advisor)
    {
        var made = 0;
        var roughing = Overrides.None;
        var tally = ClosedLoop.Run(
            "",
            lathe,
            (count, _) => count >= parts,
            input =>
            {
                Tell(reporter.Pass(input));
                if (lathe.PartsMade == made)
                    return;
                made = lathe.PartsMade;
                Tell(reporter.AfterPart(input.Time, judge.LastRaUm));
                Tell(engineer.AfterPart(lathe.Control.Program));
                if (person.BetweenParts(roughing))
                    judge.NoteProgram();
            }
        );
        return judge.Outturn(tally);

        void Tell(IEnumerable<AdvisorInput> inputs)
        {
            foreach (var issued in inputs.SelectMany(advisor).OfType<AdviceIssued>())
            {
                lathe.Receive(issued.Advice);
                if (issued.Advice.Tool == RandomPart.Rougher && issued.Advice.Program == lathe.Control.Program)
                    roughing = issued.Advice.Overrides;
            }
        }
    }
}
