using CncAdvisor.Advising;
using CncAdvisor.Links;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Simulator.Faces;

/// <summary>A variable of the simulated server. One without <paramref name="Show"/> can be written.</summary>
public sealed record Variable(string Address, string Type, Func<Sample, object?>? Show = null)
{
    public bool IsArray { get; init; }
}

/// <summary>How each kind of control shows a sample. It is written from the controls' documents, apart from the profiles that read it.</summary>
public static class AddressSpaces
{
    /// <summary>Every simulated server has this namespace: our own telemetry keys, and the suggestion variables.</summary>
    public const string Own = "nsu=urn:cncadvisor:simulator;s=";

    public static IReadOnlyList<string> Names { get; } = ["simulator", "sinumerik", "opc-cnc", "umati"];

    public static string AddressOf(Suggestion field) => $"{Own}Advice.{field.Key()}";

    public static List<Variable> Of(string name) =>
        [
            .. name switch
            {
                "sinumerik" => Sinumerik(),
                "opc-cnc" => OpcCnc(),
                "umati" => Umati(),
                _ => [],
            },
            new(Own + "state", "String", s => s.State.Key()),
            new(Own + "program", "String", s => s.Program),
            new(Own + "tool", "String", s => s.Tool),
            new(Own + "spindleLoadPct", "Double", s => s.SpindleLoadPct),
            new(Own + "spindleRpm", "Double", s => s.SpindleRpm),
            new(Own + "feedMmRev", "Float", s => s.FeedMmRev),
            new(Own + "spindleOverridePct", "Double", s => s.SpindleOverridePct),
            new(Own + "feedOverridePct", "Double", s => s.FeedOverridePct),
            new(Own + "feedLoadPct", "Double", s => s.FeedLoadPct),
            new(Own + "diameterMm", "Double", s => s.DiameterMm),
            new(Own + "zMm", "Double", s => s.ZMm),
            new(Own + "partCount", "UInt32", s => s.PartCount),
            new(Own + "toolLifeUsed", "Double", s => s.ToolLifeUsed ?? 0),
            new(Own + "wearOffsetXMm", "Double", s => s.WearOffsetXMm ?? 0),
            new(Own + "acknowledgedId", "String", s => s.AcknowledgedId ?? ""),
            new(Own + "heartbeat", "UInt32", s => s.Time.ToUnixTimeMilliseconds() % 1_000_000_000),
            .. Enum.GetValues<Suggestion>()
                .Select(field => new Variable(
                    AddressOf(field),
                    field switch
                    {
                        Suggestion.Program or Suggestion.Tool => "String",
                        Suggestion.ChangeTool => "Boolean",
                        Suggestion.Id => "UInt32",
                        Suggestion.Heartbeat => "Int16",
                        Suggestion.FeedOverridePct => "Float",
                        _ => "Double",
                    }
                )),
        ];

    private static Variable[] Sinumerik()
    {
        const string At = "nsu=SinumerikVarProvider;s=/Channel/";
        return
        [
            new(At + "State/progStatus", "UInt16", s => Code(s, running: 3, paused: 2, ready: 5)),
            new("nsu=SinumerikVarProvider;s=/Bag/State/opMode", "UInt16", s => s.Automatic == false ? 0 : 2),
            new(At + "ProgramInfo/selectedWorkPProg", "String", s => s.Program),
            new(At + "ProgramInfo/actBlock", "String", s => s.Block ?? ""),
            new(At + "State/actTNumber", "UInt16", ToolNumber),
            new(At + "Spindle/driveLoad[u1,1]", "Double", s => s.SpindleLoadPct),
            new(At + "Spindle/actSpeed", "Double", s => -s.SpindleRpm),
            new(At + "Spindle/speedOvr", "Double", s => s.SpindleOverridePct),
            new(At + "State/actFeedRateIpo", "Double", s => s.FeedMmRev),
            new(At + "State/feedRateIpoUnit", "UInt16", _ => 1),
            new(At + "State/feedRateIpoOvr", "Double", s => s.FeedOverridePct),
            new(At + "GeometricAxis/actToolBasePos[u1,3]", "Double", s => s.ZMm),
            new(At + "State/actParts", "Double", s => s.PartCount),
            .. Enumerable
                .Range(1, 6)
                .Select(tool => new Variable(
                    $"nsu=SinumerikVarProvider;s=/Tool/Compensation/edgeData[u1,c{tool},12]",
                    "Double",
                    s => s.Tool == $"{tool}" ? s.WearOffsetXMm ?? 0 : 0
                )),
        ];
    }

    private static Variable[] OpcCnc()
    {
        const string Channel = "/Lathe/CncChannelList/Channel1/",
            Spindle = "/Lathe/CncSpindleList/S1/";
        return
        [
            new(Channel + "ActProgramStatus", "Int32", s => Code(s, running: 1, paused: 3, ready: 0)),
            new(Channel + "ActOperationMode", "Int32", s => s.Automatic == false ? 0 : 2),
            new(Channel + "ActMainProgramName", "String", s => s.Program),
            new(Channel + "ActProgramBlock", "String", s => new[] { "(PREVIOUS)", s.Block ?? "", "(NEXT)" }),
            new(Channel + "ToolId", "UInt32", ToolNumber),
            new(Channel + "ActFeedrate", "Double", s => s.FeedMmRev * s.SpindleRpm),
            new(Channel + "ActOverride", "Double", s => s.FeedOverridePct),
            new(Channel + "PosTcpWcsZ/ActPos", "Double", s => s.ZMm),
            new(Spindle + "ActLoad", "Double", s => s.SpindleLoadPct),
            new(Spindle + "ActSpeed", "Double", s => s.SpindleRpm),
            new(Spindle + "ActOverride", "Double", s => s.SpindleOverridePct),
            new("/Lathe/CncAxisList/Z/ActLoad", "Double", s => s.FeedLoadPct),
        ];
    }

    private static Variable[] Umati() =>
        [
            new("/Machines/Lathe/Monitoring/Channel1/ChannelState", "Int32", s =>
                Code(s, running: 0, paused: 1, ready: 2)
            ),
            new("/Machines/Lathe/Monitoring/Channel1/ChannelMode", "Int32", s => s.Automatic == false ? 2 : 0),
            new("/Machines/Lathe/Monitoring/Channel1/FeedOverride", "Double", s => s.FeedOverridePct),
            new("/Machines/Lathe/Monitoring/Spindle1/Override", "Double", s => s.SpindleOverridePct),
            new("/Machines/Lathe/Production/ActiveProgram/Name", "String", s => s.Program),
            new("/Machines/Lathe/Production/Statistics/PartsProducedInLifetime", "UInt32", s => s.PartCount),
        ];

    private static int? Code(Sample s, int running, int paused, int ready) =>
        s.State switch
        {
            RunState.Running => running,
            RunState.Paused => paused,
            RunState.Ready => ready,
            _ => null,
        };

    private static object ToolNumber(Sample s) => ushort.TryParse(s.Tool, out var number) ? number : 0;
}
