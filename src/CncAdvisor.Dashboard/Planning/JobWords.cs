using System.Text.RegularExpressions;
using CncAdvisor.Machining.Input;
using CncAdvisor.Machining.Jobs;

namespace CncAdvisor.Dashboard.Planning;

/// <summary>A job's keys in shop words.</summary>
internal static partial class JobWords
{
    private const string Price = "price";

    private static readonly Dictionary<string, string> Groups = new()
    {
        ["cut"] = "The cut",
        ["cuts"] = "Cut",
        ["limits"] = "Limits",
        ["tool"] = "Insert",
        ["costs"] = "Costs",
        ["machine"] = "Lathe",
        ["tool.holder"] = "Tool holder",
        ["workpiece"] = "Workpiece",
        ["model.toolLife"] = "Tool life law",
        ["model.tangentialForce"] = "Cutting force law",
        ["model.radialForce"] = "Radial force law",
        ["model.feedForce"] = "Feed force law",
        ["model.roughness"] = "Roughness law",
        ["model.trials"] = "Range of the trials",
    };

    /// <summary>By a key's last step. A unit that has a twin in inches follows from the key itself.</summary>
    private static readonly Dictionary<string, (string Label, string? Unit)> Fields = new()
    {
        ["diameterMm"] = ("Diameter", null),
        ["endDiameterMm"] = ("Face or taper ends at", null),
        ["lengthMm"] = ("Length", null),
        ["depthMm"] = ("Depth of cut", null),
        ["programmedRpm"] = ("Programmed speed", "rpm"),
        ["programmedSpeedMMin"] = ("Or surface speed", null),
        ["clampRpm"] = ("Speed clamp", "rpm"),
        ["programmedFeedMmRev"] = ("Programmed feed", null),
        ["minRpm"] = ("Lowest speed", "rpm"),
        ["maxRpm"] = ("Highest speed", "rpm"),
        ["minSpeedMMin"] = ("Lowest surface speed", null),
        ["maxSpeedMMin"] = ("Highest surface speed", null),
        ["minFeedMmRev"] = ("Lowest feed", null),
        ["maxFeedMmRev"] = ("Highest feed", null),
        ["minFeedRateMmMin"] = ("Lowest feed rate", null),
        ["maxFeedRateMmMin"] = ("Highest feed rate", null),
        ["minDepthMm"] = ("Least depth", null),
        ["maxDepthMm"] = ("Most depth", null),
        ["powerKw"] = ("Spindle power", null),
        ["idlePowerKw"] = ("Idle power", null),
        ["efficiency"] = ("Efficiency", "0 to 1"),
        ["maxTorqueNm"] = ("Most torque", null),
        ["maxFeedForceN"] = ("Most feed force", null),
        ["maxForceN"] = ("Most cutting force", null),
        ["maxDeflectionMm"] = ("Most deflection", null),
        ["maxRoughnessUm"] = ("Most roughness by the law", null),
        ["maxRaUm"] = ("Most Ra", null),
        ["maxRzUm"] = ("Most Rz", null),
        ["minToolLifeMin"] = ("Least tool life", "min"),
        ["minPartsPerEdge"] = ("Fewest parts per edge", null),
        ["wearLimitMm"] = ("Wear limit", null),
        ["noseRadiusMm"] = ("Nose radius", null),
        ["widthMm"] = ("Width", null),
        ["heightMm"] = ("Height", null),
        ["overhangMm"] = ("Overhang", null),
        ["strengthMpa"] = ("Strength", null),
        ["safetyFactor"] = ("Safety factor", null),
        ["modulusMpa"] = ("Elastic modulus", null),
        ["clampingFactor"] = ("Clamping: 3 chuck, 70 centres, 130 both", null),
        ["machinePerMin"] = ("A minute of the lathe", Price),
        ["energyPerKwh"] = ("A kWh", Price),
        ["edge"] = ("One cutting edge", Price),
        ["toolChangeMin"] = ("Changing an edge", "min"),
        ["handlingMin"] = ("Handling a part", "min"),
        ["setupMin"] = ("Setting up a batch", "min"),
        ["batch"] = ("Parts in a batch", null),
        ["upToFeedMmRev"] = ("For feeds up to", null),
        ["c"] = ("Constant, metric", null),
        ["life"] = ("Taylor's exponent", null),
        ["depth"] = ("Exponent of depth", null),
        ["feed"] = ("Exponent of feed", null),
        ["speed"] = ("Exponent of speed", null),
        ["wear"] = ("Rise with 1 mm of wear", null),
    };

    /// <summary>In the order in which a job is filled in.</summary>
    public static int RankOf(string group) => Groups.Keys.ToList().IndexOf(Unnumbered(group));

    /// <param name="group">A key less its last step, such as cuts[1].</param>
    public static string OfGroup(string group)
    {
        var name = Groups[Unnumbered(group)];
        if (Number().Match(group) is not { Success: true } place)
            return name;
        var number = int.Parse(place.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture) + 1;
        return group.StartsWith("cuts", StringComparison.Ordinal) || number > 1 ? $"{name} {number}" : name;
    }

    public static string GroupOf(string key) => key[..key.LastIndexOf('.')];

    public static string LabelOf(string key) => Fields[JobEdit.LastStep(key)].Label;

    public static string? UnitOf(string key, string? currency) =>
        Fields[JobEdit.LastStep(key)].Unit switch
        {
            Price => currency,
            null => Measure.OfKey(key)?.Symbol,
            var own => own,
        };

    /// <summary>An error of the job's reader, with each key as the form calls it.</summary>
    public static string InError(string error) => Key().Replace(error, key => WordsFor(key.Value));

    /// <summary>A plain word, such as feed, may be a key too, and is left alone.</summary>
    private static string WordsFor(string key)
    {
        if (!key.Contains('.'))
            return key.Any(char.IsUpper) && Fields.ContainsKey(key) ? $"\"{LabelOf(key)}\"" : key;
        if (Groups.ContainsKey(Unnumbered(key)))
            return $"\"{OfGroup(key)}\"";
        var isField = Groups.ContainsKey(Unnumbered(GroupOf(key))) && Fields.ContainsKey(JobEdit.LastStep(key));
        return isField ? $"\"{LabelOf(key)}\" under {OfGroup(GroupOf(key))}" : key;
    }

    private static string Unnumbered(string group) => Number().Replace(group, "");

    [GeneratedRegex(@"\[(\d{1,4})\]")]
    private static partial Regex Number();

    [GeneratedRegex(@"\b[a-z][A-Za-z]*(\[\d{1,4}\])?(\.[a-z][A-Za-z]*(\[\d{1,4}\])?)*")]
    private static partial Regex Key();
}
