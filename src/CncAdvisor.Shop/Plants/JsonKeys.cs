using System.Text.Json;
using System.Text.Json.Nodes;

namespace CncAdvisor.Shop.Plants;

/// <summary>Works on a plant file's JSON as it is read: with its keys in any letter case.</summary>
internal static class JsonKeys
{
    public static JsonNode? Find(this JsonNode? owner, string key) =>
        owner is JsonObject members ? members[SpellingOf(key, members)] : null;

    /// <summary>Null takes the key out.</summary>
    public static void Put(this JsonObject owner, string key, JsonNode? value)
    {
        if (value is null)
            owner.Remove(SpellingOf(key, owner));
        else
            owner[SpellingOf(key, owner)] = value;
    }

    /// <summary>Every string in it, at any depth.</summary>
    public static List<JsonNode> Strings(this JsonNode? node) =>
        node switch
        {
            JsonObject members => [.. members.SelectMany(member => member.Value.Strings())],
            JsonArray items => [.. items.SelectMany(Strings)],
            _ => node?.GetValueKind() == JsonValueKind.String ? [node] : [],
        };

    private static string SpellingOf(string key, JsonObject owner) =>
        owner
            .Select(member => member.Key)
            .FirstOrDefault(given => given.Trim().Equals(key, StringComparison.OrdinalIgnoreCase), key);
}
