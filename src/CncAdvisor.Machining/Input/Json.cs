using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace CncAdvisor.Machining.Input;

/// <summary>The one JSON dialect of every file, message and report.</summary>
public static class Json
{
    /// <summary>Writes nulls, as the contracts ask.</summary>
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            PropertyNameCaseInsensitive = true,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { AbsentBesideAttribute.Apply } },
        };

    /// <summary>Leaves nulls out, for what is stored.</summary>
    public static JsonSerializerOptions Compact { get; } =
        new(Options) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    /// <summary>For files that people read and edit.</summary>
    public static JsonSerializerOptions Indented { get; } =
        new(Compact)
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static string Key(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    public static string Key(this Enum value) => Key(value.ToString());

    /// <summary>Without its nulls, to be looked into or edited.</summary>
    public static JsonNode? ToNode<T>(T value) => JsonSerializer.SerializeToNode(value, Compact);

    /// <summary>Parses JSON with comments and trailing commas.</summary>
    public static JsonElement Parse(string text, string file)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
            };
            using var document = JsonDocument.Parse(text, options);
            _ = JsonSerializer.Serialize(document.RootElement); // Finds broken escapes, which parsing alone lets through.
            return document.RootElement.Clone();
        }
        catch (JsonException e) when (e.LineNumber is not null)
        {
            throw new InputException(
                $"{file}: line {e.LineNumber + 1}, column {e.BytePositionInLine + 1} is not valid JSON; "
                    + "look there for a missing comma, bracket or straight quote, or a decimal comma."
            );
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{file}: holds a broken character or \\u escape; save it again as UTF-8.");
        }
    }

    /// <summary>A data file that is compiled into this library.</summary>
    public static string EmbeddedText(string name)
    {
        using var reader = new StreamReader(typeof(Json).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    internal static T Embedded<T>(string name) => new JsonBinder().Read<T>(EmbeddedText(name), name);
}
