using System.Net;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Links.Mqtt;

/// <summary>The plant's broker: the embedded one at <see cref="Listen"/>, or an outside one at <see cref="Broker"/>.</summary>
public sealed record MqttSettings : IChecked
{
    public string? Listen { get; init; }
    public string? Broker { get; init; }

    /// <summary>Outside broker: our sign-in. Embedded: a sign-in that reaches every topic.</summary>
    public string? Username { get; init; }
    public Secret? Password { get; init; }

    /// <summary>"5" or "3.1.1", for an outside broker. The embedded one speaks both.</summary>
    public string Version { get; init; } = "5";

    /// <summary>The authority that signed the outside broker's certificate, if the system does not know it.</summary>
    public FileName? CaFile { get; init; }

    /// <summary>PEM files. Outside broker: our client certificate. Embedded: its own, which turns TLS on.</summary>
    public FileName? Certificate { get; init; }
    public FileName? Key { get; init; }

    /// <summary>The primary host that Sparkplug nodes wait for. Left out, it is the service's name.</summary>
    public string? SparkplugHostId { get; init; }

    public IPEndPoint? ListenAt()
    {
        var text = (Listen ?? "127.0.0.1:1883").Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);
        var address = IPEndPoint.TryParse(text, out var parsed) && parsed.Port > 0 ? parsed : null;
        return Broker is null ? address : null;
    }

    internal static bool IsTopicLevel(string? name) => name is [_, ..] && name.IndexOfAny(['/', '+', '#']) < 0;

    public object Check(Problems at)
    {
        at.AddIf(
            Listen is not null && Broker is not null,
            "listen",
            "stands beside broker; keep listen for the embedded broker, or broker for an outside one."
        );
        at.AddIf(
            Broker is null && ListenAt() is null,
            "listen",
            $"is \"{Listen}\"; give an IP address and a port, such as 127.0.0.1:1883."
        );
        at.AddIf(
            Broker is not null && !IsBroker(Broker),
            "broker",
            "must be an address such as mqtts://broker:8883; the password goes in its own key."
        );
        at.AddIf(
            SparkplugHostId is not null && !IsTopicLevel(SparkplugHostId),
            "sparkplugHostId",
            "must be a name without /, + or #."
        );
        at.AddIf(Version is not ("5" or "5.0" or "3.1.1"), "version", $"is \"{Version}\"; give \"5\" or \"3.1.1\".");
        at.AddIf(
            Username is null != Password is null,
            Username is null ? "username" : "password",
            "is missing; give both username and password."
        );
        at.AddIf(
            Certificate is null != Key is null,
            Key is null ? "key" : "certificate",
            "is missing; give both certificate and key."
        );
        return this;
    }

    private static bool IsBroker(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var uri)
        && uri is { Scheme: "mqtt" or "mqtts", UserInfo: "", Host.Length: > 0 };
}
