using System.Text.Json;
using CncAdvisor.Advising.Operations;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Advising.Wear.Lessons;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Advising.Tests;

/// <summary>A simulated lathe wired straight to an advisor, which as a rule already knows that its requests are followed.</summary>
internal sealed class Bench
{
    private readonly IEnumerator<AdvisorInput> inputs;

    public Bench(
        AdvisorSettings? settings = null,
        Func<LatheSpec, LatheSpec>? lathe = null,
        Func<ToolSpec, ToolSpec>? tool = null,
        Part? part = null,
        ulong seed = 3,
        bool isKnownToFollow = true
    )
    {
        settings ??= part is null ? Examples.Settings : Examples.Learning;
        Advisor = new Advisor(settings, isKnownToFollow ? Examples.KnownToFollow(settings) : null);
        var spec = part is { } whole
            ? Workshop.For(whole, Examples.Learning.Learn, seed)
            : LatheSpec.For(Advisor.Settings, seed);
        spec = spec with { LifeScatter = 0, Tools = [.. spec.Tools.Select(tool ?? (t => t))] };
        Lathe = new Lathe(lathe?.Invoke(spec) ?? spec) { Control = { Expires = false } };
        inputs = Lathe.Run().GetEnumerator();
    }

    public Advisor Advisor { get; private set; }
    public Lathe Lathe { get; }
    public List<AdvisorEvent> Events { get; } = [];

    /// <summary>What happens to each sample on its way.</summary>
    public Func<Sample, IEnumerable<AdvisorInput>> Wire { get; set; } = sample => [sample];

    public Advice Advice => Events.OfType<AdviceIssued>().Last().Advice;
    public Pass Pass => Events.OfType<Pass>().Last();
    public List<AlertKind> Alerts => [.. Events.OfType<Alert>().Select(alert => alert.Kind)];
    public double Error => Math.Abs(Pass.WearMm!.Value - Lathe.TrueWearMm(Pass.Tool));

    public bool IntervalHoldsTheTruth =>
        Lathe.TrueWearMm(Pass.Tool) >= Pass.WearLowMm && Lathe.TrueWearMm(Pass.Tool) <= Pass.WearHighMm;

    public List<EdgeEnded> EdgesOf(string tool) => [.. Events.OfType<EdgeEnded>().Where(ended => ended.Tool == tool)];

    public Interval WearOf(string tool, string? program = null) =>
        Advisor.Outlook(program ?? Lathe.Spec.Program, tool)!.Value.Wear;

    public List<Advice> AdviceFor(string tool) =>
        [.. Events.OfType<AdviceIssued>().Select(issued => issued.Advice).Where(advice => advice.Tool == tool)];

    /// <summary>The newest.</summary>
    public Advice AdviceOf(string tool) => AdviceFor(tool)[^1];

    public string NotesOn(string tool) => string.Join(' ', Advisor.NotesOn(Lathe.Control.Program, tool));

    /// <summary>Roughs shafts, with no life counter. Its people stop for a minute to change an edge, and report nothing.</summary>
    /// <param name="changeEvery">Their own count; left out, they change an edge when asked.</param>
    /// <param name="tools">So many of the program's first tools run.</param>
    public static Bench Silent(
        AdvisorSettings? settings = null,
        bool isMute = false,
        int? changeEvery = null,
        Func<LatheSpec, LatheSpec>? lathe = null,
        int tools = 1
    )
    {
        LatheSpec Silenced(LatheSpec spec) =>
            spec with
            {
                Calls = spec.Calls![..tools],
                Tools = [.. spec.Tools[..tools].Select(tool => tool with { ChangeEvery = changeEvery })],
                People = new() { ReportedShare = 0, StopSeconds = (60, 60) },
                HasLifeCounter = false,
                MetersShowCuts = !isMute,
                ChangeAtShare = null,
            };
        return new(
            settings ?? Examples.Roughing(),
            spec => lathe?.Invoke(Silenced(spec)) ?? Silenced(spec),
            part: Part.Shaft,
            isKnownToFollow: false
        );
    }

    /// <summary>What was expected of a tool's present edge.</summary>
    public Expectation Expected(string tool) => Advisor.State.Tools[tool].Wear!.Expected!;

    public Calibrated Calibration(string tool)
    {
        var operation = Advisor.OperationFor(Lathe.Spec.Program, tool)!;
        var model = operation.WearModel ?? WearModel.For(operation.Job!);
        var wear = Advisor.State.Tools.GetValueOrDefault(tool)?.Wear;
        return Calibrated.Of(wear is null ? WearFilter.Start(model, 0, 0) : new(model, wear));
    }

    public OperationSummary Learned(string tool) =>
        SetUpSheet.Operations(Advisor.State, Advisor.Settings).Single(operation => operation.Tool == tool);

    /// <summary>As the service does when its plant file is edited: the state is stored, and taken up under the new settings.</summary>
    public Bench Reload(AdvisorSettings settings)
    {
        Give(new Suspension("its settings are changing"));
        Advisor = new Advisor(
            settings,
            JsonSerializer.Deserialize<AdvisorState>(
                JsonSerializer.Serialize(Advisor.State, Json.Compact),
                Json.Compact
            )
        );
        Give(new Silence());
        Give(new Suspension(null));
        return this;
    }

    /// <summary>Edits the moves of one tool in the program.</summary>
    public Bench Edit(string tool, Func<Move, Move> change)
    {
        Lathe.Calls =
        [
            .. Lathe.Calls.Select(call =>
                call.Tool == tool ? call with { Moves = [.. call.Moves.Select(change)] } : call
            ),
        ];
        return this;
    }

    /// <summary>Calls up the same moves under another name, so that the control takes that program's advice.</summary>
    public Bench ChangeOver(string program)
    {
        Lathe.ChangeOver(program, Lathe.Calls);
        return this;
    }

    /// <summary>Makes parts with the operator's dials there, and then sets them back.</summary>
    public Bench MakeAt(Overrides dials, int count = 1)
    {
        Lathe.Control.Dials = dials;
        Make(count);
        Lathe.Control.Dials = Overrides.None;
        return this;
    }

    /// <summary>From now on the lathe shows this name for its program.</summary>
    public Bench RunAs(string program)
    {
        Wire = sample => [sample with { Program = program }];
        return this;
    }

    /// <summary>Stands for a minute before the next part, in which these tools get new edges and nobody says so.</summary>
    public Bench Stop(params string[] changed)
    {
        Array.ForEach(changed, Lathe.FitEdge);
        Lathe.StopBeforeNextPart(seconds: 60);
        return this;
    }

    /// <summary>Drops some of the samples to come.</summary>
    public Bench Lose(int from, int count)
    {
        var wire = Wire;
        var seen = 0;
        Wire = sample => ++seen > from && seen <= from + count ? [] : wire(sample);
        return this;
    }

    /// <summary>Fits a new edge and reports it.</summary>
    public Bench ChangeEdge(string tool, bool isMeasured = false)
    {
        var wearMm = Lathe.TrueWearMm(tool);
        Lathe.FitEdge(tool);
        Give(new EdgeChanged(tool, isMeasured ? wearMm : null));
        return this;
    }

    public Bench Make(int count)
    {
        for (var until = Lathe.PartsMade + count; Lathe.PartsMade < until && inputs.MoveNext(); )
        {
            foreach (var input in inputs.Current is Sample sample ? Wire(sample) : [inputs.Current])
                Give(input);
        }
        return this;
    }

    /// <summary>Gives an input once a tool has fed for so many of the samples to come.</summary>
    public Bench GiveInMidCut(ToolInput input, int samples)
    {
        var wire = Wire;
        var fed = 0;
        Wire = sample =>
            sample.IsFeeding && sample.Tool == input.Tool && ++fed == samples ? [.. wire(sample), input] : wire(sample);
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
