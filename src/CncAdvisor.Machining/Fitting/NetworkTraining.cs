namespace CncAdvisor.Machining.Fitting;

/// <summary>Back-propagation with Adam over all rows at once. Weight decay keeps a few dozen trials from being learned by heart.</summary>
public static class NetworkTraining
{
    private const int Hidden = 6,
        Epochs = 1500;

    public static Network Train(string output, string[] inputNames, IReadOnlyList<Observation> rows, ulong seed)
    {
        var inputs = inputNames
            .Select(
                (name, i) =>
                    new NetworkInput
                    {
                        Name = name,
                        Min = rows.Min(row => row.Inputs[i]),
                        Max = rows.Max(row => row.Inputs[i]),
                    }
            )
            .ToArray();
        var mean = rows.Average(row => Math.Log(row.Value));
        var scale = Math.Sqrt(rows.Average(row => Math.Pow(Math.Log(row.Value) - mean, 2))) + 1e-9;
        var samples = rows.Select(row =>
                (
                    Units: (double[])
                        [.. inputs.Select((input, i) => input.Scaled(row.Inputs[i])), .. new double[2 * Hidden]],
                    Target: (Math.Log(row.Value) - mean) / scale
                )
            )
            .ToList();

        var (chance, count) = (new Chance(seed), Network.WeightCount(inputs.Length, Hidden));
        var weights = Enumerable.Range(0, count).Select(_ => 0.4 * chance.Normal()).ToArray();
        var (gradient, momentum, energy) = (new double[count], new double[count], new double[count]);
        for (var (epoch, misfit) = (1, 1.0); epoch <= Epochs; epoch++)
        {
            // The noisier the trials, the more the weights are held back.
            for (var i = 0; i < count; i++)
                gradient[i] = 2 * Math.Max(misfit, 0.002) * weights[i];
            misfit = samples.Average(sample => AddGradient(weights, sample.Units, sample.Target, gradient));
            for (var i = 0; i < count; i++)
            {
                (momentum[i], energy[i]) = (
                    0.9 * momentum[i] + 0.1 * gradient[i],
                    0.99 * energy[i] + 0.01 * gradient[i] * gradient[i]
                );
                weights[i] -= 0.02 * (1.02 - (double)epoch / Epochs) * momentum[i] / (Math.Sqrt(energy[i]) + 1e-9);
            }
        }
        return new Network
        {
            Version = Network.CurrentVersion,
            Output = output,
            Inputs = inputs,
            Hidden = Hidden,
            LnMean = mean,
            LnScale = scale,
            Weights = weights,
        };
    }

    /// <summary>Adds one row's gradient, and returns its squared error.</summary>
    private static double AddGradient(double[] weights, double[] units, double target, double[] gradient)
    {
        var error = Network.Forward(weights, units, Hidden) - target;
        var inputs = units.Length - 2 * Hidden;
        var (blame, second) = (new double[units.Length], Hidden * (inputs + 1));
        Back(second + Hidden * (Hidden + 1), inputs + Hidden, Hidden, error);
        for (var j = 0; j < Hidden; j++)
            Back(second + j * (Hidden + 1), inputs, Hidden, Through(inputs + Hidden + j));
        for (var j = 0; j < Hidden; j++)
            Back(j * (inputs + 1), 0, inputs, Through(inputs + j));
        return error * error;

        double Through(int unit) => blame[unit] * (1 - units[unit] * units[unit]);

        void Back(int bias, int layer, int width, double delta)
        {
            gradient[bias] += delta;
            for (var i = 0; i < width; i++)
            {
                gradient[bias + 1 + i] += delta * units[layer + i];
                blame[layer + i] += delta * weights[bias + 1 + i];
            }
        }
    }
}
