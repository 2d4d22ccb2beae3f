using CncAdvisor.Advising.Wear;
using CsCheck;

namespace CncAdvisor.Advising.Tests;

public class ParticleTests
{
    [Fact]
    public void A_quantile_is_the_one_that_sorting_gives() =>
        Gen.Int[0, 30]
            .Select(Gen.Int[0, 9])
            .Array[1, 60]
            .Select(Gen.Double[0.01, 0.99])
            .ForAll(500, given =>
            {
                var particles = Array.ConvertAll(given.Item1, pair => new Particle
                {
                    Wear = pair.Item1,
                    Weight = pair.Item2,
                });
                var (share, sum) = (Math.Floor(given.Item2 * particles.Sum(p => p.Weight)) + 0.5, 0.0);
                var sorted = particles.OrderBy(p => p.Wear).ToList();

                Assert.Equal(
                    sorted.FirstOrDefault(p => (sum += p.Weight) >= share, sorted[^1]).Wear,
                    Particle.Quantiles(particles, p => p.Wear, share)[0]
                );
            });
}
