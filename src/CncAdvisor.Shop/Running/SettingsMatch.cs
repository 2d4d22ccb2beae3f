using System.Text.Json;
using CncAdvisor.Links.Mqtt;
using CncAdvisor.Shop.Plants;

namespace CncAdvisor.Shop.Running;

/// <summary>Whether settings have stayed as they were. Secrets are never written as JSON, so they are compared apart.</summary>
internal static class SettingsMatch
{
    public static bool OfLathe(PlantMachine a, PlantMachine b) => Same(a, b) && HaveSamePassword(a, b);

    public static bool OfAdvisor(PlantMachine a, PlantMachine b) => Same(a.Alone(), b.Alone());

    /// <summary>Of what a connection is made with. A signal that the control has for each tool is asked for by the tools' names.</summary>
    public static bool OfLink(PlantMachine a, PlantMachine b)
    {
        static object?[] Connection(PlantMachine of) =>
            [
                of.Link,
                of.TimedBy,
                of.SilenceSeconds,
                of.Link.Signals.Values.Any(map => map.IsPerTool) ? of.Tools().Order(StringComparer.Ordinal) : null,
            ];
        return Same(Connection(a), Connection(b)) && HaveSamePassword(a, b);
    }

    public static bool OfBroker(MqttSettings a, MqttSettings b) =>
        Same(a, b) && a.Password?.Reveal() == b.Password?.Reveal();

    /// <summary>Of what is read only at the start, but for the broker.</summary>
    public static bool OfService(Plant a, Plant b)
    {
        static object?[] ReadAtStart(Plant plant) => [plant.Service, plant.Influx, plant.Recording, plant.Https];
        return Same(ReadAtStart(a), ReadAtStart(b)) && a.Influx?.Token?.Reveal() == b.Influx?.Token?.Reveal();
    }

    private static bool HaveSamePassword(PlantMachine a, PlantMachine b) =>
        a.Link.Password?.Reveal() == b.Link.Password?.Reveal();

    private static bool Same<T>(T a, T b) =>
        ReferenceEquals(a, b) || JsonSerializer.Serialize(a, Json.Compact) == JsonSerializer.Serialize(b, Json.Compact);
}
