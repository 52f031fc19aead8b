using ActorPortfolio.Proofs;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// Which of a round's subtrees have been handed out, and what has come back. A subtree gives the same bits wherever it
/// is explored, so the first answer counts and a second does no harm. Thread-safe.
/// </summary>
/// <param name="count">The number of subtrees.</param>
internal sealed class RoundBoard(int count)
{
    private readonly Lock gate = new();
    private readonly SubtreeResult?[] results = new SubtreeResult?[count];
    private readonly bool[] isAtHome = new bool[count];
    private readonly TaskCompletionSource<SubtreeResult[]> done =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int handedOut;
    private int missing = count;

    /// <summary>All results, in the order of their subtrees.</summary>
    public Task<SubtreeResult[]> Done => done.Task;

    /// <summary>
    /// For another node: some share of those that nobody has had yet, and none once they have run out.
    /// </summary>
    /// <param name="parts">Into how many parts to cut them, so that batches shrink towards the round's end.</param>
    /// <param name="least">The smallest batch but the last.</param>
    /// <param name="most">The largest.</param>
    public int[] TakeBatch(int parts, int least, int most)
    {
        lock (gate)
        {
            var size =
                Math.Min(Math.Clamp((results.Length - handedOut) / parts, least, most), results.Length - handedOut);
            handedOut += size;
            return [.. Enumerable.Range(handedOut - size, size)];
        }
    }

    /// <summary>
    /// For the proof's home: a fresh one, or else one that another node has not answered yet. So a node that is slow,
    /// lost or still loading the market never holds a round up.
    /// </summary>
    public int? TakeAtHome()
    {
        lock (gate)
        {
            var index = handedOut < results.Length ? handedOut++ : results.Length - 1;
            while (index >= 0 && (isAtHome[index] || results[index] is not null))
            {
                index--;
            }

            if (index < 0 || done.Task.IsCompleted)
            {
                return null;
            }

            isAtHome[index] = true;
            return index;
        }
    }

    public void Put(int index, SubtreeResult result)
    {
        lock (gate)
        {
            missing -= results[index] is null ? 1 : 0;
            results[index] ??= result;
            if (missing == 0)
            {
                done.TrySetResult([.. results.OfType<SubtreeResult>()]);
            }
        }
    }

    /// <summary>Ends the round without its results.</summary>
    public void Fail(Exception error)
    {
        lock (gate)
        {
            handedOut = results.Length;
            done.TrySetException(error);
        }
    }
}
