using System.Collections.Concurrent;

namespace CncAdvisor.Shop.Running;

/// <summary>What is wrong with the service as a whole, as the floor page shows it. Each part of the service keeps its own topic.</summary>
internal sealed partial class Warnings(ILogger log)
{
    private readonly ConcurrentDictionary<string, string[]> byTopic = [];

    public IEnumerable<string> All =>
        byTopic
            .ToArray()
            .OrderBy(topic => topic.Key, StringComparer.Ordinal)
            .SelectMany(topic => topic.Value)
            .Distinct();

    public string[] Of(string topic) => byTopic.GetValueOrDefault(topic, []);

    /// <summary>With none, the topic is clear. One that is new goes to the log too.</summary>
    /// <param name="cause">For the log, where it is a fault of the product's own.</param>
    public void Set(string topic, IEnumerable<string> warnings, Exception? cause = null)
    {
        string[] now = [.. warnings];
        foreach (var warning in now.Except(Of(topic)))
            LogWarning(log, cause, warning);
        byTopic[topic] = now;
    }

    [LoggerMessage(5, LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, Exception? cause, string warning);
}
