using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining.Reports;

namespace CncAdvisor.Commands;

/// <summary>What a fitted wear model makes of each load, and of time.</summary>
internal static class WearModelSheet
{
    public static Sheet Of(string title, WearModel model) =>
        new(
            title,
            ["Signal", "Rise at the limit, %", "Noise, %", "Trust, %"],
            [.. Rows("spindleLoad", model.SpindleLoad), .. Rows("feedLoad", model.FeedLoad)]
        )
        {
            Notes = [OfLife(model), OfLoad(model)],
        };

    private static object?[][] Rows(string signal, ChannelModel? channel)
    {
        if (channel is null)
            return [];
        var noise = double.Hypot(channel.Noise, channel.Wander);
        return
        [
            [signal, Math.Round(100 * channel.Rise), Math.Round(100 * noise, 1), Math.Round(100 * channel.Trust)],
        ];
    }

    private static string OfLife(WearModel model)
    {
        var life = model.Life!;
        var regime = $"{life.SpeedMMin:0} m/min, {life.FeedMmRev:0.###} mm/rev and {life.DepthMm:0.##} mm";
        return $"Life to {model.WearLimitMm} mm is {life.Value:0.#} min at {regime}; it scatters by {model.RateScatter:0%}.";
    }

    private static string OfLoad(WearModel model) =>
        model switch
        {
            { SpindleLoad: null, FeedLoad: null } =>
                "No load did better than time alone, so the estimate rests on time.",
            { UsualHalfWidthMm: null } =>
                "There are too few edges to check the load on one that is left out. Measure three or more.",
            _ => "Each signal that is listed did better than time alone, on edges that were left out of the fit.",
        };
}
