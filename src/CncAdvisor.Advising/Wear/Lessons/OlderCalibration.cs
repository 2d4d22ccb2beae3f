namespace CncAdvisor.Advising.Wear.Lessons;

/// <summary>Up to version 3, a tool's rate and each channel's sensitivity were kept apart, with their priors in them.</summary>
internal static class OlderCalibration
{
    /// <summary>A rate that load alone had shown was known about this well.</summary>
    private const double ByLoadVariance = 0.15 * 0.15;

    /// <summary>Returns the same state, which now has its calibration as experience.</summary>
    public static WearState TakenUp(WearState state, WearModel model, Pairing pairing)
    {
        if (state.Expected is not null || state.Histories is [])
            return state;
        var experience = AsExperience(state, model, pairing.Basis);
        state.Pairing = pairing.Name;
        state.Experience[pairing.Name] = experience;
        state.Expected = Expectation.From(model, pairing.Spread, experience);
        state.RateByLoad = null;
        state.EdgesByLoad = 0;
        return state;
    }

    private static Experience AsExperience(WearState state, WearModel model, string basis)
    {
        var experience = Experience.None with
        {
            Measured = state.Checks,
            Followed = state.EdgesByLoad,
            Basis = basis,
            OnBasis = state.Checks + state.EdgesByLoad,
        };
        experience = Add(experience, Unknown.Rate, state.Rate, model.RateDoubt);
        if (state.RateByLoad > state.Rate.Mean)
            experience = experience.With(Unknowns.Only(Unknown.Rate), new(state.RateByLoad.Value, ByLoadVariance));
        foreach (
            var signal in state.Channels.GroupBy(entry => Unknowns.RiseOf(entry.Key), entry => entry.Value.Sensitivity)
        )
        {
            var best = signal.MinBy(sensitivity => sensitivity.Variance);
            var channel = model.ChannelOf(signal.Key);
            if (best.Mean > 0 && channel is not null)
                experience = Add(experience, signal.Key, new(Math.Log(best.Mean), best.Variance), channel.RiseDoubt);
        }
        return experience;
    }

    /// <summary>Adds the observation that would have turned the prior into what was known.</summary>
    private static Experience Add(Experience experience, Unknown unknown, Gaussian known, double doubt)
    {
        const double LeastNews = 0.01;
        var news = 1 - known.Variance / (doubt * doubt);
        return news > LeastNews && known.Variance > 0
            ? experience.With(Unknowns.Only(unknown), new(known.Mean / news, known.Variance / news))
            : experience;
    }
}
