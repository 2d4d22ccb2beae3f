using CncAdvisor.Advising.Questions;
using CncAdvisor.Advising.Tooling.Pooling;
using CncAdvisor.Links;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Influx;
using CncAdvisor.Storage.Sessions;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.Running;

/// <summary>What all lathes of a service share.</summary>
internal sealed record Facilities(
    History History,
    Pool Pool,
    RecordingWriter Recordings,
    InfluxExport? Influx,
    Func<LinkContext, LatheLink> Connect,
    TimeProvider Time,
    ILogger Log,
    Action<double> NoteLag
)
{
    /// <summary>Is called inside the transaction that stores a new alert.</summary>
    public Action<PlantMachine, OpenAlert> Notify { get; init; } = (_, _) => { };

    /// <summary>The same for a new row of the list "Needs an engineer".</summary>
    public Action<PlantMachine, Question> Ask { get; init; } = (_, _) => { };
}
