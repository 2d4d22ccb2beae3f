using System.Collections.Concurrent;

namespace CncAdvisor.Service;

/// <summary>What is wrong with the service as a whole, as the floor page shows it. Each part of the service keeps its own topic.</summary>
internal sealed class Warnings
{
    private readonly ConcurrentDictionary<string, string[]> byTopic = [];

    public IEnumerable<string> All =>
        byTopic.ToArray().OrderBy(topic => topic.Key, StringComparer.Ordinal).SelectMany(topic => topic.Value);

    public string[] Of(string topic) => byTopic.GetValueOrDefault(topic, []);

    /// <summary>With none, the topic is clear.</summary>
    public void Set(string topic, params IEnumerable<string> warnings) => byTopic[topic] = [.. warnings];
}
