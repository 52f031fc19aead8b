namespace ActorPortfolio.Search.Chains;

/// <summary>The temperatures or thresholds of a chain, and how long it stays at each.</summary>
/// <param name="Levels">One per stage, falling.</param>
/// <param name="Ends">The moves made by the end of each stage.</param>
/// <param name="MoveSize">The weight that one move shifts: the paper's q.</param>
/// <param name="Parameters">The values behind it, under their option names.</param>
internal sealed record Schedule(
    double[] Levels, long[] Ends, double MoveSize, KeyValuePair<string, double>[] Parameters)
{
    public long Moves => Ends[^1];

    /// <summary>The stage of the move that follows so many.</summary>
    public int StageAfter(long moves)
    {
        var found = Array.BinarySearch(Ends, moves);
        return found >= 0 ? found + 1 : ~found;
    }
}
