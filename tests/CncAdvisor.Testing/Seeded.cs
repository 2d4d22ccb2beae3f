using CsCheck;

namespace CncAdvisor.Testing;

public static class Seeded
{
    /// <summary>CsCheck seeds only its first case, so each case is given a seed of its own, and every run meets the same ones.</summary>
    public static void ForAll<T>(this Gen<T> gen, int count, Action<T> assert)
    {
        for (var i = 1; i <= count; i++)
            gen.Sample(
                assert,
                seed: new PCG(1, (ulong)i * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1,
                print: _ => $"case {i}"
            );
    }
}
