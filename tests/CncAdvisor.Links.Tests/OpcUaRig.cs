using CncAdvisor.Links.OpcUa;
using CncAdvisor.Simulator.Faces;

namespace CncAdvisor.Links.Tests;

/// <summary>The real driver and a process for real servers, which the tests of one class share.</summary>
public sealed class OpcUaRig : IDisposable
{
    public OpcUaRig() => Certificates = new(Files.At("data"));

    public Scratch Files { get; } = new();
    public OpcUaServers Servers { get; } = new();
    public NodeDriver Driver { get; } = new();
    public Certificates Certificates { get; }

    /// <summary>Servers share a certificate unless a test says otherwise, since making one is slow.</summary>
    public ServerOptions Options => new(Files.At("server")) { Port = Ports.Take() };

    internal static string Suggestions { get; } =
        $"\"suggestions\": {{ {string.Join(", ", Enum.GetValues<Suggestion>().Select(field => $"\"{field}\": \"{AddressSpaces.AddressOf(field)}\""))} }}";

    internal async Task<OpcUaFace> ServeAsync(
        ServerOptions? options = null,
        IReadOnlyList<Variable>? variables = null,
        double load = 30,
        bool trust = true
    )
    {
        var face = await Servers.StartAsync(options ?? Options, variables);
        await face.ShowAsync(Examples.Cutting with { SpindleLoadPct = load, WearOffsetXMm = -0.02 });
        if (trust)
            Certificates.Trust(face.Certificate);
        return face;
    }

    /// <summary>Without a heartbeat of its own, a link watches the server's clock.</summary>
    internal RunningLink Connect(
        int port,
        string more = "",
        string profile = "simulator",
        string signals = "\"heartbeat\": \"\"",
        double silenceSeconds = 30
    ) =>
        new(
            $$"""{ "type": "opcua", "endpoint": "opc.tcp://127.0.0.1:{{port}}", "profile": "{{profile}}", "signals": { {{signals}} }, {{more}} }""",
            connector: new OpcUaConnector(Driver, Certificates),
            silenceSeconds: silenceSeconds
        );

    public void Dispose()
    {
        Driver.Dispose();
        Servers.Dispose();
        Files.Dispose();
    }
}
