using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>A part of the problem that a proof has yet to close. It says all that any thread needs to go on.</summary>
/// <param name="Stances">The stances open to each asset, as <see cref="Pack"/> writes them.</param>
/// <param name="Relaxed">Its bound, and its relaxation's answer where the tree keeps that.</param>
internal sealed record Node(byte[] Stances, Relaxed Relaxed)
{
    private const int StanceBits = 4;
    private const int LongestRun = (1 << 12) - 1;
    private const int BytesOfObjects = 160;

    /// <summary>Null unless it allows fewer numbers of holdings than the problem does.</summary>
    public CountRange? Holdings { get; init; }

    public double Bound => Relaxed.Bound;

    /// <summary>About the memory that it takes.</summary>
    public int Bytes => BytesOfObjects + Stances.Length + (12 * Relaxed.Portfolio?.Assets.Length ?? 0);

    /// <summary>Runs of equal stances, two bytes each, so that few decisions or few open assets take little.</summary>
    public static byte[] Pack(ReadOnlySpan<Stance> open)
    {
        var rest = MemoryMarshal.AsBytes(open);
        var packed = new List<byte>(64);
        while (!rest.IsEmpty)
        {
            var change = rest.IndexOfAnyExcept(rest[0]);
            var length = Math.Min(change < 0 ? rest.Length : change, LongestRun);
            var run = (length << StanceBits) | rest[0];
            packed.Add((byte)run);
            packed.Add((byte)(run >> 8));
            rest = rest[length..];
        }

        return [.. packed];
    }

    /// <summary>The number of assets whose stances these are.</summary>
    public static int AssetsIn(ReadOnlySpan<byte> packed)
    {
        var assets = 0;
        for (; packed.Length >= 2; packed = packed[2..])
        {
            assets += RunAt(packed).Length;
        }

        return assets;
    }

    public static Stance[] Unpack(ReadOnlySpan<byte> packed)
    {
        var open = new Stance[AssetsIn(packed)];
        for (var rest = open.AsSpan(); packed.Length >= 2; packed = packed[2..])
        {
            var (stances, length) = RunAt(packed);
            rest[..length].Fill(stances);
            rest = rest[length..];
        }

        return open;
    }

    private static (Stance Stances, int Length) RunAt(ReadOnlySpan<byte> packed)
    {
        var run = packed[0] | (packed[1] << 8);
        return ((Stance)(run & ((1 << StanceBits) - 1)), run >> StanceBits);
    }
}

/// <summary>The numbers from one to another, both included.</summary>
internal readonly record struct CountRange(int Fewest, int Most);
