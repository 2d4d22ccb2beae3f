using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CncAdvisor.Shop.Plants;
using CncAdvisor.Storage.Folder;
using CncAdvisor.Storage.State;

namespace CncAdvisor.Shop.SetUp;

/// <summary>
/// Keeps passwords and webhooks out of settings. A setting names a variable in their place, as a plant file would, so it can be
/// shown, logged and exported. They are stored encrypted, with the keys of the data folder.
/// </summary>
internal sealed partial class Secrets(string dataFolder, Settings store)
{
    private const int SuffixDigits = 6;
    private static readonly string[] SecretKeys = ["password", "token", "webhook"];

    private readonly KeyRing keys = new(dataFolder);

    /// <summary>A copy in which every secret that is spelled out has become a variable.</summary>
    public static JsonNode? Hidden(JsonNode? value)
    {
        var copy = value?.DeepClone();
        foreach (var secret in SecretsIn(copy).Where(secret => !LoneVariable().IsMatch(secret.ToString())))
            secret.ReplaceWith(Variable(NameOf(secret.GetPath())));
        return copy;
    }

    /// <summary>Puts a variable in the place of each secret, and returns the secrets by those names.</summary>
    public static Dictionary<string, string> TakeOut(JsonNode? value, Place place)
    {
        var taken = new Dictionary<string, string>();
        foreach (var secret in SecretsIn(value))
        {
            var suffix = RandomNumberGenerator.GetHexString(SuffixDigits);
            var owner = place.Machine == "" ? place.Key : place.Machine;
            var name = NameOf($"{owner} {secret.GetPropertyName()} {suffix}");
            taken[name] = secret.ToString();
            secret.ReplaceWith(Variable(name));
        }
        return taken;
    }

    /// <summary>Nothing that is typed in a browser, or that a lathe calls its program, may read the service's environment.</summary>
    public static void RefuseVariables(JsonNode? value)
    {
        var texts = value.Strings().Except(SecretsIn(value)).Select(text => AnyVariable().Match(text.ToString()));
        if (texts.FirstOrDefault(match => match.Success) is { } variable)
            throw new InputException(
                $"{variable.Value} would be read as an environment variable, which only a plant file may name; leave it out."
            );
    }

    public void Save(string name, string secret) => store.SaveSecret(name, keys.Seal(secret));

    /// <summary>A secret whose key has been lost is left out, and what needs it then says so.</summary>
    /// <param name="unsaved">The secrets of a change that is yet to be checked.</param>
    public Belongings Belongings(Dictionary<string, string>? unsaved = null) =>
        new(
            keys.Unseal(store.SealedSecrets()).Concat(unsaved ?? []).ToDictionary(),
            DroppedProgram.FolderIn(dataFolder)
        );

    private static List<JsonNode> SecretsIn(JsonNode? value) =>
        value
            .Strings()
            .FindAll(text =>
                text.Parent is JsonObject
                && SecretKeys.Contains(text.GetPropertyName(), StringComparer.OrdinalIgnoreCase)
            );

    private static string NameOf(string words) =>
        $"CNCADVISOR_{Punctuation().Replace(words, "_").Trim('_').ToUpperInvariant()}";

    private static string Variable(string name) => $"${{{name}}}";

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"\$\{\w+\}")]
    private static partial Regex AnyVariable();

    [GeneratedRegex(@"\A\$\{\w+\}\z")]
    private static partial Regex LoneVariable();
}
