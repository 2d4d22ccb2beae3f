using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using CncAdvisor.Advising;

namespace CncAdvisor.Links.Mtconnect;

/// <summary>A CuttingTool asset's life counter.</summary>
/// <param name="Used">It counts up from a new edge, in minutes or parts.</param>
public readonly record struct ToolLife(string Tool, double Used)
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
    };

    /// <summary>A control that counts both often leaves the parts at zero.</summary>
    private static readonly string[] Kinds = ["MINUTES", "PART_COUNT"];

    /// <summary>Of one asset, or of an agent's document of them. Assets are an extra, so XML that cannot be read has none.</summary>
    public static List<ToolLife> In(string xml)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml.TrimStart('\uFEFF')), Settings);
            return [.. Named(XDocument.Load(reader), "CuttingTool").Select(Of).OfType<ToolLife>()];
        }
        catch (XmlException)
        {
            return [];
        }
    }

    private static ToolLife? Of(XElement asset)
    {
        var number = Named(asset, "ProgramToolNumber").Concat(Named(asset, "Location")).FirstOrDefault()?.Value;
        if (number is null || asset.Attribute("removed")?.Value == "true")
            return null;
        var counters = Named(asset, "ToolLife").ToLookup(life => life.Attribute("type")?.Value, Counted);
        var values = Kinds.SelectMany(kind => counters[kind]).OfType<double>().ToList();
        return values is [] ? null : new(Sample.ToolName(number), values[0]);
    }

    /// <summary>A counter that runs down starts from its initial value.</summary>
    private static double? Counted(XElement life)
    {
        var value = Number(life.Value) ?? Number(life.Attribute("value")?.Value);
        return life.Attribute("countDirection")?.Value == "DOWN"
            ? Number(life.Attribute("initial")?.Value) - value
            : value;
    }

    private static IEnumerable<XElement> Named(XContainer within, string name) =>
        within.Descendants().Where(element => element.Name.LocalName == name);

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;
}
