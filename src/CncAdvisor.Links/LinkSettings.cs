using CncAdvisor.Links.OpcUa;
using CncAdvisor.Links.Signals;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links;

public enum LinkType
{
    Mqtt,
    Opcua,
}

public enum Dialect
{
    Native,
    Mapped,
    Mtconnect,
    Sparkplug,
}

public enum Security
{
    SignAndEncrypt,
    Sign,
    None,
}

public enum SecurityPolicy
{
    Aes256Sha256RsaPss,
    Aes128Sha256RsaOaep,
    Basic256Sha256,
}

/// <summary>The parts of an advice that can be written to a control's variables.</summary>
public enum Suggestion
{
    Program,
    Tool,
    SpindleOverridePct,
    FeedOverridePct,
    ChangeTool,
    WearMm,
    ValidForSeconds,
    Id,
    Heartbeat,
}

/// <summary>A password or token. It prints as stars, and serializes as nothing.</summary>
public sealed class Secret(string value)
{
    public string Reveal() => value;

    public override string ToString() => "***";
}

/// <summary>A file that the plant file names, as a full path.</summary>
public sealed record FileName(string Path);

/// <summary>How one lathe is reached.</summary>
public sealed record LinkSettings : IChecked
{
    public required LinkType Type { get; init; }
    public Profile? Profile { get; init; }

    /// <summary>Signals that add to the profile's or replace them. After checking, it holds them all.</summary>
    public Dictionary<Signal, SignalMap> Signals { get; init; } = [];

    /// <summary>The only variables (OPC UA) or metrics (Sparkplug) that are ever written. "{tool}" stands for the tool.</summary>
    public Dictionary<Suggestion, string> Suggestions { get; init; } = [];

    /// <summary>OPC UA: the sign-in to the server. MQTT: the lathe's sign-in to the embedded broker.</summary>
    public string? Username { get; init; }
    public Secret? Password { get; init; }

    public string? Endpoint { get; init; }
    public Security Security { get; init; }

    /// <summary>Left out, the strongest that the server offers.</summary>
    public SecurityPolicy? Policy { get; init; }
    public FileName? UserCertificate { get; init; }
    public FileName? UserKey { get; init; }

    /// <summary>0 asks for every change.</summary>
    [Between(0, 5000)]
    public int SamplingMs { get; init; } = 100;

    public Dialect Dialect { get; init; }

    /// <summary>Where mapped or MTConnect messages arrive; wildcards are allowed.</summary>
    public string? Topic { get; init; }
    public string? AdviceTopic { get; init; }
    public string? Group { get; init; }
    public string? Node { get; init; }
    public string? Device { get; init; }

    public bool WritesVariables() => Type == LinkType.Opcua || Dialect == Dialect.Sparkplug;

    public object Check(Problems at)
    {
        var signals = new Dictionary<Signal, SignalMap>(Profile?.Signals ?? []);
        foreach (var (signal, map) in Signals)
        {
            signals[signal] = map.Over(signals.GetValueOrDefault(signal));
            at.At("signals")
                .AddIf(
                    signals[signal].Source is null,
                    signal.Key(),
                    "has no source, and the profile gives none; add \"source\"."
                );
        }
        SignalMap.CheckAll(Signals, at.At("signals"));
        signals = signals.Where(pair => !string.IsNullOrEmpty(pair.Value.Source)).ToDictionary();
        var native = Type == LinkType.Mqtt && Dialect == Dialect.Native;
        at.AddIf(
            native && signals.Count > 0,
            "dialect",
            "is native, which takes no signals; set it to mapped, mtconnect or sparkplug."
        );
        if (
            !native
            && Profile.Required.Except(signals.Keys).Select(signal => signal.Key()).ToList() is { Count: > 0 } missing
        )
            at.At("signals")
                .Add(
                    $"lack {string.Join(", ", missing)}; {(Profile is null ? "name a profile, or map them" : "the profile cannot supply them, so map them by hand")}."
                );
        at.AddIf(
            Username is null != Password is null,
            Username is null ? "username" : "password",
            "is missing; give both username and password."
        );
        if (Type == LinkType.Opcua)
            CheckOpcUa(at, signals);
        else
            CheckMqtt(at, signals);
        foreach (var (field, target) in Suggestions)
        {
            at.At("suggestions")
                .AddIf(
                    NodeAddress.IsOwnOverride(target)
                        || signals.Any(s => s.Value.Source == target && s.Key != Signal.AcknowledgedId),
                    field.Key(),
                    "names one of the control's own signals or overrides; name a variable that is set aside for suggestions."
                );
        }
        return this with { Signals = signals };
    }

    private void CheckOpcUa(Problems at, Dictionary<Signal, SignalMap> signals)
    {
        at.AddIf(
            !NodeAddress.IsEndpoint(Endpoint),
            "endpoint",
            "must be an address such as opc.tcp://lathe-1:4840, with no password in it."
        );
        at.AddIf(
            UserCertificate is null != UserKey is null,
            UserKey is null ? "userKey" : "userCertificate",
            "is missing; give both userCertificate and userKey."
        );
        foreach (var (signal, map) in signals)
            at.At("signals")
                .AddIf(!NodeAddress.IsValid(map.Source!), signal.Key(), $"is \"{map.Source}\"; {NodeAddress.Forms}");
        foreach (var (field, target) in Suggestions)
            at.At("suggestions")
                .AddIf(
                    !NodeAddress.IsValid(target) || target.Contains('*'),
                    field.Key(),
                    $"is \"{target}\"; {NodeAddress.Forms} No * is allowed here."
                );
    }

    private void CheckMqtt(Problems at, Dictionary<Signal, SignalMap> signals)
    {
        at.AddIf(Endpoint is not null, "endpoint", "is for OPC UA; an MQTT lathe uses the plant's \"mqtt\" broker.");
        at.AddIf(
            Dialect is Dialect.Mapped or Dialect.Mtconnect
                && Topic is null
                && signals.Values.Any(map => map.Topic is null || Dialect == Dialect.Mtconnect),
            "topic",
            "is missing; name the topic that the lathe publishes on."
        );
        at.AddIf(
            AdviceTopic is "" || AdviceTopic?.IndexOfAny(['+', '#']) >= 0,
            "adviceTopic",
            "must be one topic, without + or #."
        );
        foreach (var filter in signals.Values.Select(map => map.Topic).Append(Topic).OfType<string>().Distinct())
        {
            var levels = filter.Split('/');
            at.AddIf(
                filter == ""
                    || levels
                        .Where(
                            (level, i) =>
                                level.IndexOfAny(['+', '#']) >= 0
                                && level != "+"
                                && (level != "#" || i < levels.Length - 1)
                        )
                        .Any(),
                "topic",
                $"\"{filter}\" is no topic filter; + stands for one whole level, and # only at the end."
            );
        }
        foreach (var (key, name) in new[] { ("group", Group), ("node", Node), ("device", Device) })
            at.AddIf(
                Dialect == Dialect.Sparkplug && (string.IsNullOrEmpty(name) || name.IndexOfAny(['/', '+', '#']) >= 0),
                key,
                "must name the Sparkplug " + key + ", without /, + or #."
            );
    }
}
