using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;

namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>
/// What one tool's edges have shown of a pairing. Its newest measured edges are kept whole and weighed afresh with each new
/// one, since how far any of them can be believed depends on how all of them scatter.
/// </summary>
/// <param name="Unmeasured">The lessons of all the other edges, and the counts of both kinds.</param>
internal sealed record EdgeHistory(Experience Unmeasured, MeasuredEdge[] Measured)
{
    private const int MostMeasured = 12;

    /// <summary>Measurements that leave a rise as unsure as it was still carry this share of their precision, so that they can move it.</summary>
    private const double LeastNews = 0.15;

    /// <summary>How far each unknown may move from one edge to the next, as batches change.</summary>
    private static readonly Matrix<double> Drift = Unknowns.Apart(0.03, 0.02, 0.02, 0.015, 0.015);

    /// <summary>All edges share the error of the slope by which size answers to wear, so no number of them removes it.</summary>
    private static readonly Matrix<double> SizeSlopeError = Unknowns.Apart(0.2, 0, 0, 0, 0);

    /// <summary>No edges are believed to be more alike than this, as a standard deviation of the rate's logarithm.</summary>
    private const double LeastRateScatter = 0.1;
    private const double LeastRiseDoubt = 0.01;

    /// <summary>Null for a signal that no measured edge has had.</summary>
    public SignalCalibration? Spindle { get; init; }
    public SignalCalibration? Feed { get; init; }
    public SignalCalibration? Size { get; init; }

    /// <summary>The rates that size has shown of unmeasured edges, were its slope as assumed; null if it has shown none.</summary>
    public Experience? BySize { get; init; }

    /// <summary>It holds nothing that its <see cref="Total"/> does not.</summary>
    [JsonIgnore]
    public bool IsPlain => Measured is [] && BySize is null;

    [JsonIgnore]
    public IEnumerable<SignalCalibration> Signals => new[] { Spindle, Feed, Size }.OfType<SignalCalibration>();

    private int Edges => Unmeasured.Measured + Unmeasured.Followed;

    public bool IsWhole()
    {
        var signalsAreWhole = Signals.All(signal => signal.IsWhole()) && BySize?.IsWhole() != false;
        return signalsAreWhole
            && Unmeasured?.IsWhole() == true
            && Measured?.All(edge => edge?.IsWhole() == true) == true;
    }

    /// <summary>After an edge that nobody measured.</summary>
    /// <param name="lesson">Adds what the edge has shown; it gives null if that is nothing.</param>
    public EdgeHistory After(string basis, Func<Experience, Experience?> lesson) =>
        lesson(Next(basis)) is { } taught
            ? this with
            {
                Unmeasured = taught with { Followed = taught.Followed + 1 },
            }
            : this;

    /// <summary>The same for an edge that only its size has followed.</summary>
    /// <param name="sum">The unknowns whose sum is the edge's typical rate.</param>
    public EdgeHistory AfterSize(string basis, Vector<double> sum, Gaussian rate) =>
        After(basis, counted => counted) with
        {
            BySize = (BySize ?? Experience.None).For(basis).Loosened(Drift).With(sum, rate),
        };

    public EdgeHistory After(MeasuredEdge edge, WearModel model)
    {
        MeasuredEdge[] measured = [.. Measured.Append(edge with { Number = Edges }).TakeLast(MostMeasured)];
        SignalCalibration? Calibrate(Unknown? rise)
        {
            var traces = measured
                .SelectMany(each => each.Loads)
                .Where(trace => Unknowns.RiseOf(trace.Level.Channel) == rise)
                .ToList();
            return traces is not [] && model.ChannelOf(rise) is { Rise: > 0 } channel
                ? new SignalFit(traces, channel).Run()
                : null;
        }
        return new(Next(edge.Basis) with { Measured = Unmeasured.Measured + 1 }, measured)
        {
            Spindle = Calibrate(Unknown.SpindleRise),
            Feed = Calibrate(Unknown.FeedRise),
            Size = Calibrate(rise: null),
            BySize = BySize,
        };
    }

    /// <summary>All that the edges have shown.</summary>
    public Experience Total(WearModel model)
    {
        var unmeasured = BySize is null
            ? Unmeasured
            : Unmeasured.Plus(BySize.For(Unmeasured.Basis).Loosened(SizeSlopeError));
        if (Measured is [])
            return unmeasured;
        var wander = EdgeLesson.WanderVariance(model);
        var rates = new RateFit(
            Measured.ToLookup(edge => edge.Basis, edge => edge.LnRate),
            Math.Sqrt(model.RateScatter * model.RateScatter + wander)
        );
        var shown = WithRise(OfRates(rates), Unknown.SpindleRise, Spindle, model);
        shown = WithRise(shown, Unknown.FeedRise, Feed, model);
        var scatter = Math.Sqrt(Math.Max(rates.Scatter * rates.Scatter - wander, LeastRateScatter * LeastRateScatter));
        return unmeasured.Plus(shown.For(Unmeasured.Basis)) with
        {
            Scatters = new(scatter, Spindle?.Steadiness, Feed?.Steadiness, Size),
        };
    }

    /// <summary>Each rate is loosened by the edges that have come since.</summary>
    private Experience OfRates(RateFit rates)
    {
        var shown = Experience.None;
        var untils = Measured.Skip(1).Select(edge => edge.Number).Append(Edges - 1);
        foreach (var (edge, until) in Measured.Zip(untils))
            shown = shown
                .For(edge.Basis)
                .With(Unknowns.RateAt(edge.Push), rates.Weighed(edge.Basis, edge.LnRate))
                .Loosened(Drift * (until - edge.Number));
        return shown;
    }

    /// <summary>Adds the observation that turns the model's normal prior into the calibration's figure.</summary>
    private static Experience WithRise(Experience experience, Unknown rise, SignalCalibration? signal, WearModel model)
    {
        if (signal is null || model.ChannelOf(rise) is not { } channel)
            return experience;
        var variance = Math.Max(signal.LnRise.Variance, LeastRiseDoubt * LeastRiseDoubt);
        var prior = 1 / Math.Pow(Math.Max(channel.RiseDoubt, LeastRiseDoubt), 2);
        var precision = Math.Max(1 / variance - prior, LeastNews / variance);
        return experience
            .With(Unknowns.Only(rise), new(signal.LnRise.Mean * (precision + prior) / precision, 1 / precision))
            .WithScatter(rise, signal.RiseScatter * signal.RiseScatter);
    }

    private Experience Next(string basis)
    {
        var before = Unmeasured.For(basis);
        return before.Loosened(Drift) with { OnBasis = before.OnBasis + 1 };
    }
}
