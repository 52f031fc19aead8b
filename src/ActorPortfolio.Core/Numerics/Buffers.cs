namespace ActorPortfolio.Numerics;

/// <summary>Work arrays that outlive one solve, since a search makes thousands a second.</summary>
internal static class Buffers
{
    public static Span<T> Clear<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length + (length / 2)];
        }

        Array.Clear(buffer, 0, length);
        return buffer.AsSpan(0, length);
    }
}
