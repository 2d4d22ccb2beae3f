namespace CncAdvisor.Advising.Tests;

/// <summary>A simulated lathe wired straight to an advisor.</summary>
internal sealed class Bench
{
    private readonly IEnumerator<AdvisorInput> inputs;
    private double parts;

    public Bench(
        AdvisorSettings? settings = null,
        Func<LatheSpec, LatheSpec>? lathe = null,
        Func<ToolSpec, ToolSpec>? tool = null
    )
    {
        Advisor = new Advisor(settings ?? Examples.Settings);
        var spec = LatheSpec.For(Advisor.Settings, 3) with { LifeScatter = 0 };
        spec = spec with { Tools = [.. spec.Tools.Select(tool ?? (t => t))] };
        Lathe = new Lathe(lathe?.Invoke(spec) ?? spec) { Control = { Expires = false } };
        inputs = Lathe.Run().GetEnumerator();
    }

    public Advisor Advisor { get; }
    public Lathe Lathe { get; }
    public List<AdvisorEvent> Events { get; } = [];

    /// <summary>What happens to each sample on its way.</summary>
    public Func<Sample, IEnumerable<AdvisorInput>> Wire { get; set; } = sample => [sample];

    public Advice Advice => Events.OfType<AdviceIssued>().Last().Advice;
    public Pass Pass => Events.OfType<Pass>().Last();
    public List<AlertKind> Alerts => [.. Events.OfType<Alert>().Select(alert => alert.Kind)];
    public double Error => Math.Abs(Pass.WearMm!.Value - Lathe.TrueWearMm(Pass.Tool));

    public Bench Make(int count)
    {
        for (var until = parts + count; parts < until && inputs.MoveNext(); )
        {
            parts = (inputs.Current as Sample)?.PartCount ?? parts;
            foreach (var input in inputs.Current is Sample sample ? Wire(sample) : [inputs.Current])
                Give(input);
        }
        return this;
    }

    public AdvisorEvent[] Give(AdvisorInput input)
    {
        var events = Advisor.Apply(input);
        Events.AddRange(events);
        foreach (var issued in events.OfType<AdviceIssued>().Where(issued => issued.Delivery == Delivery.Sent))
            Lathe.Receive(issued.Advice);
        return events;
    }
}
