using System.Runtime.CompilerServices;

namespace ActorPortfolio.Numerics;

internal static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Swap<T>(this Span<T> items, int first, int second) =>
        (items[first], items[second]) = (items[second], items[first]);
}
