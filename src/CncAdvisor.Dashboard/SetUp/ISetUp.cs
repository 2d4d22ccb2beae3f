using System.Text.Json.Nodes;
using CncAdvisor.Links;
using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Jobs;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Dashboard.SetUp;

/// <summary>The service's set-up, to look at: the plant file, and the settings that lie over it.</summary>
internal interface ISetUpView
{
    /// <summary>Null where the service was started without one.</summary>
    string? PlantFile { get; }

    IReadOnlyList<Setting> Settings { get; }

    /// <summary>What holds at a place now, as a plant file would spell it. No secret is in it.</summary>
    JsonNode? At(Place place);

    bool IsInFile(Place place);

    /// <summary>The whole of it as a plant file, with an environment variable in the place of each secret.</summary>
    string Export();

    IReadOnlyList<KnownServer> Servers();

    /// <summary>In DER, for a control to trust.</summary>
    byte[] OwnCertificate();

    IReadOnlyList<ReceiverView> Receivers();
}

/// <summary>
/// What cannot be used is refused with an <see cref="Machining.Input.InputException"/>, and changes nothing. It checks no role;
/// <see cref="Engineering"/> does.
/// </summary>
internal interface ISetUp : ISetUpView
{
    /// <summary>All or none. They are in effect when this returns.</summary>
    /// <param name="remark">Goes into the audit log with them.</param>
    Task ChangeAsync(string who, IReadOnlyList<NewValue> changes, string? remark = null);

    /// <summary>Leaves a place to the plant file again.</summary>
    Task TakeBackAsync(string who, Place place);

    /// <summary>Takes back all that was set for a lathe. What it has learned stays.</summary>
    Task ForgetAsync(string who, string machine);

    /// <summary>Asks the address what it is, and adds the lathe or gives it a new link. Returns what stands in the way, if anything does.</summary>
    Task<Obstacle?> ConnectAsync(string who, NewLink link, CancellationToken stop);

    /// <summary>Gives a program its file, which is the first of the files. The others are its sub-programs.</summary>
    Task DropProgramAsync(string who, Place place, PartProgram stock, IReadOnlyList<DroppedFile> files);

    void SetTrust(string who, string thumbprint, bool isTrusted);

    void SendTestNotice(string who, string receiverKey);
}

/// <param name="Value">Null takes out what is there.</param>
internal sealed record NewValue(Place Place, JsonNode? Value);

/// <param name="Address">Empty for a lathe that publishes to the service's broker.</param>
internal sealed record NewLink(string Machine, string Address)
{
    /// <summary>The lathe is there already, and only its link changes.</summary>
    public bool Replaces { get; init; }
    public string? Line { get; init; }
    public string? Username { get; init; }
    public Secret? Password { get; init; }
    public Security Security { get; init; }
    public SecurityPolicy? Policy { get; init; }
    public string? Device { get; init; }

    /// <summary>Sources for the signals that could not be found by their names.</summary>
    public Dictionary<Signal, string> Sources { get; init; } = [];
}

internal abstract record Obstacle;

internal sealed record Untrusted(KnownServer Server) : Obstacle;

/// <param name="Offered">What the control has, a value a line.</param>
internal sealed record Unmapped(IReadOnlyList<Signal> Signals, IReadOnlyList<string> Offered) : Obstacle;

internal sealed record DroppedFile(string Name, byte[] Bytes);

/// <summary>Where notices go.</summary>
/// <param name="Name">An address for mail, and no more than the host of a webhook.</param>
/// <param name="Place">Null where the plant file names it.</param>
internal sealed record ReceiverView(string Key, string Name, string Takes, int Waiting, string? Fault, Place? Place);
