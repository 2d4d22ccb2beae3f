using System.Text.Json.Nodes;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <param name="Value">Null takes out what is there.</param>
internal sealed record NewValue(Place Place, JsonNode? Value)
{
    public static NewValue Of<T>(Place place, T value) => new(place, Json.ToNode(value));

    /// <summary>A field that was left empty is no value.</summary>
    public static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
