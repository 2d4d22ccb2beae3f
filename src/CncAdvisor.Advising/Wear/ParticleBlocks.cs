using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CncAdvisor.Advising.Wear;

/// <summary>Reaches single particles in an array of blocks. A block is a struct of nothing but <see cref="Lanes"/>.</summary>
internal static class ParticleBlocks
{
    /// <summary>The blocks that hold all of a filter's particles.</summary>
    public const int Count = WearFilter.Count / Lanes.Width;

    /// <summary>Makes each particle a copy of the one that was picked for it.</summary>
    public static void Gather<TBlock>(TBlock[] blocks, ReadOnlySpan<int> picks)
        where TBlock : unmanaged
    {
        var to = MemoryMarshal.Cast<TBlock, float>(blocks.AsSpan());
        Span<float> from = stackalloc float[to.Length];
        to.CopyTo(from);
        var end = Figures<TBlock>();
        for (var i = 0; i < picks.Length; i++)
        {
            var source = Place<TBlock>(picks[i]);
            var target = Place<TBlock>(i);
            for (var figure = 0; figure < end; figure += Lanes.Width)
                to[target + figure] = from[source + figure];
        }
    }

    /// <summary>From single particles, whose figures are the block's first, in its order.</summary>
    public static TBlock[] Pack<TOne, TBlock>(TOne[] items)
        where TOne : unmanaged
        where TBlock : unmanaged
    {
        var blocks = new TBlock[(items.Length + Lanes.Width - 1) / Lanes.Width];
        var to = MemoryMarshal.Cast<TBlock, float>(blocks.AsSpan());
        var from = MemoryMarshal.Cast<TOne, float>(items.AsSpan());
        for (var i = 0; i < from.Length; i++)
            to[PlaceOfFigure<TOne, TBlock>(i)] = from[i];
        return blocks;
    }

    public static TOne[] Unpack<TOne, TBlock>(TBlock[] blocks, int count)
        where TOne : unmanaged
        where TBlock : unmanaged
    {
        var items = new TOne[Math.Min(count, blocks.Length * Lanes.Width)];
        var to = MemoryMarshal.Cast<TOne, float>(items.AsSpan());
        var from = MemoryMarshal.Cast<TBlock, float>(blocks.AsSpan());
        for (var i = 0; i < to.Length; i++)
            to[i] = from[PlaceOfFigure<TOne, TBlock>(i)];
        return items;
    }

    private static int Figures<T>() => Unsafe.SizeOf<T>() / sizeof(float);

    private static int Place<TBlock>(int particle) =>
        particle / Lanes.Width * Figures<TBlock>() + particle % Lanes.Width;

    private static int PlaceOfFigure<TOne, TBlock>(int index) =>
        Place<TBlock>(index / Figures<TOne>()) + index % Figures<TOne>() * Lanes.Width;
}
