using System.Numerics;
using System.Runtime.CompilerServices;

namespace ActorPortfolio.Numerics;

/// <summary>The xoshiro256++ generator. Its four words are all its state, so a copy continues the stream.</summary>
internal record struct Rng(ulong S0, ulong S1, ulong S2, ulong S3)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    /// <summary>An independent stream for each pair of seed and stream number.</summary>
    public static Rng For(long seed, long stream)
    {
        var key = Mix(Mix((ulong)seed + GoldenGamma) + (ulong)stream);
        return new Rng(Word(1), Word(2), Word(3), Word(4));

        // The outputs of SplitMix64 from that key.
        ulong Word(ulong number) => Mix(key + (number * GoldenGamma));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(S0 + S3, 23) + S0;
        var shifted = S1 << 17;
        S2 ^= S0;
        S3 ^= S1;
        S1 ^= S2;
        S0 ^= S3;
        S2 ^= shifted;
        S3 = BitOperations.RotateLeft(S3, 45);
        return result;
    }

    /// <summary>Uniform on [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 … count − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => Below((uint)(NextBits() >> 32), count);

    /// <summary>Maps 32 random bits to 0 … count − 1, so that one draw can serve two choices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Below(uint bits, int count) => (int)((bits * (ulong)count) >> 32);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double NextGaussian()
    {
        while (true)
        {
            var u = (2 * NextDouble()) - 1;
            var v = (2 * NextDouble()) - 1;
            var radius = (u * u) + (v * v);
            if (radius is > 0 and < 1)
            {
                return u * Math.Sqrt(-2 * PortableMath.Log(radius) / radius);
            }
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    // The finaliser of SplitMix64.
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
