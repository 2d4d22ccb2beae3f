using System.Runtime.InteropServices;
using CncAdvisor.Advising.Wear;
using CncAdvisor.Machining;

namespace CncAdvisor.Advising.Tests;

/// <summary>The arithmetic on eight particles at once, against the same one at a time.</summary>
public class ParticlesTests
{
    private static Lanes[] Blocks(float[] values) => MemoryMarshal.Cast<float, Lanes>(values).ToArray();

    [Fact]
    public void A_quantile_is_that_of_sorting_even_where_a_few_histories_run_away() =>
        Assert.All(Enumerable.Range(1, 200), seed =>
        {
            var chance = new Chance((ulong)seed);
            var middle = chance.Between(0.05, 1.5);
            float[] values =
            [
                .. Enumerable
                    .Range(0, WearFilter.Count)
                    .Select(i => (float)(i < seed % 4 ? 50 : middle * Math.Exp(0.3 * chance.Normal()))),
            ];
            var weights = Array.ConvertAll(values, _ => (float)chance.Uniform());
            var particles = Array.ConvertAll(Blocks(weights), weight => new Particles { Weight = weight });
            Particles.Normalise(particles);
            var share = chance.Between(0.02, 0.97);
            var left = share * weights.Sum();
            var bySorting = values
                .Zip(weights)
                .OrderBy(pair => pair.First)
                .First(pair => (left -= pair.Second) <= 0)
                .First;

            Span<double> found = [share];
            Quantiles.Find(particles, Blocks(values), found);

            Assert.Equal(bySorting, found[0], 0.05 * (bySorting + 0.05));
        });

    [Fact]
    public void Powers_of_e_are_right_to_a_few_parts_in_a_million() =>
        Assert.All(Enumerable.Range(-400, 801).Select(i => i / 13f), power =>
            Assert.Equal(1, Lanes.Exp(power)[3] / Math.Exp(power), 1e-5)
        );

    [Theory, InlineData(4), InlineData(2.5)]
    public void The_curve_and_its_inverse_are_those_of_a_single_history(double power) =>
        Assert.All([0, 0.01, 0.3, 1, 1.25, 3], life =>
        {
            var curve = new WearCurve { Power = power };
            var wear = curve.At(life, runInScale: Math.Exp(0.4));

            Assert.Equal(wear, curve.At((Lanes)life, (Lanes)0.4)[0], 1e-4 * (1 + wear));
            Assert.Equal(life, curve.LifeAt((Lanes)wear, (Lanes)0.4)[0], 1e-4);
        });

    [Fact]
    public void The_released_view_of_the_particles_carries_an_edge_over()
    {
        var model = WearModel.For(Examples.Shaft);
        var filter = WearFilter.Start(model, usedShare: 0.2, usedLife: 0.1);
        filter.Advance(0.5);

        var copy = new WearState { WearLimitMm = model.WearLimitMm, Particles = filter.State.Particles };

        Assert.Equal(WearFilter.Count, filter.State.Particles.Length);
        Assert.Equal(filter.Estimate(), WearFilter.Resume(model, copy).Estimate());
    }
}
