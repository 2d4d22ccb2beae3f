using CncAdvisor.Machining.Input;

namespace CncAdvisor.Machining.Fitting;

/// <summary>One input of a network and the range that it was trained on.</summary>
public sealed record NetworkInput
{
    public required string Name { get; init; }

    [NotNegative]
    public required double Min { get; init; }

    [NotNegative]
    public required double Max { get; init; }

    /// <summary>To -1..1 over the trained range: in logarithms, but for inputs such as wear that start at 0.</summary>
    public double Scaled(double value) =>
        Max <= Min ? 0 : 2 * (Min > 0 ? Math.Log(value / Min) / Math.Log(Max / Min) : value / Max) - 1;
}

/// <summary>A perceptron with two hidden tanh layers, which predicts the logarithm of its output.</summary>
public sealed record Network : IChecked
{
    public const int CurrentVersion = 1;

    public required int Version { get; init; }
    public required string Output { get; init; }
    public required NetworkInput[] Inputs { get; init; }

    [Between(1, 64)]
    public required int Hidden { get; init; }
    public required double LnMean { get; init; }
    public required double LnScale { get; init; }

    /// <summary>Layer by layer and unit by unit: the bias, then a weight for each unit of the layer before.</summary>
    public required double[] Weights { get; init; }

    public static int WeightCount(int inputs, int hidden) => hidden * (inputs + 1) + hidden * (hidden + 1) + hidden + 1;

    public double At(params ReadOnlySpan<double> values)
    {
        Span<double> units = stackalloc double[Inputs.Length + 2 * Hidden];
        for (var i = 0; i < Inputs.Length; i++)
            units[i] = Inputs[i].Scaled(values[i]);
        return Math.Exp(LnMean + LnScale * Forward(Weights, units, Hidden));
    }

    /// <summary><paramref name="units"/> starts with the scaled inputs, and is filled with both hidden layers.</summary>
    internal static double Forward(ReadOnlySpan<double> weights, Span<double> units, int hidden)
    {
        var inputs = units.Length - 2 * hidden;
        for (var j = 0; j < hidden; j++)
            units[inputs + j] = Math.Tanh(Sum(ref weights, units[..inputs]));
        for (var j = 0; j < hidden; j++)
            units[inputs + hidden + j] = Math.Tanh(Sum(ref weights, units.Slice(inputs, hidden)));
        return Sum(ref weights, units[^hidden..]);

        static double Sum(ref ReadOnlySpan<double> weights, scoped ReadOnlySpan<double> layer)
        {
            var sum = weights[0];
            for (var i = 0; i < layer.Length; i++)
                sum += weights[i + 1] * layer[i];
            weights = weights[(layer.Length + 1)..];
            return sum;
        }
    }

    public object Check(Problems at)
    {
        at.AddIf(
            Version != CurrentVersion,
            "version",
            $"is {Version}, but this release reads {CurrentVersion}; upgrade CncAdvisor."
        );
        var inputs = Output switch
        {
            "roughnessUm" => 4,
            "wearRateMmMin" => 3,
            _ => 2,
        };
        at.AddIf(
            Inputs.Length != inputs || Weights.Length != WeightCount(inputs, Hidden),
            "weights",
            "do not match the network's size; run `cncadvisor fit` again."
        );
        return this;
    }
}
