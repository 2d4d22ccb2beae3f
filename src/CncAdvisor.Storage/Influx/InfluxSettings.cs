using CncAdvisor.Links;
using CncAdvisor.Machining.Input;

namespace CncAdvisor.Storage.Influx;

public sealed record InfluxSettings : IChecked
{
    public required string Url { get; init; }
    public required string Org { get; init; }
    public required string Bucket { get; init; }
    public Secret? Token { get; init; }

    /// <summary>The most that is kept on disk during an outage; past it the oldest points go.</summary>
    [Positive]
    public double OutboxMb { get; init; } = 1000;

    public object Check(Problems at)
    {
        at.AddIf(
            !(
                Uri.TryCreate(Url, UriKind.Absolute, out var uri)
                && uri is { Scheme: "http" or "https", UserInfo: "", Query: "" }
            ),
            "url",
            "must be an address such as http://influx:8086; the token goes in its own key."
        );
        at.AddIf(Org == "" || Bucket == "", Org == "" ? "org" : "bucket", "is empty; name it.");
        return this;
    }
}
