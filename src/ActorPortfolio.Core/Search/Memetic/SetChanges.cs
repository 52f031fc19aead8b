using System.Runtime.CompilerServices;

namespace ActorPortfolio.Search.Memetic;

/// <summary>An add, a drop or a swap. Either asset may be <see cref="AssetSets.None"/>.</summary>
internal readonly record struct SetChange(double Estimate, int Leaving, int Entering);

/// <summary>The most promising few of the changes offered, best first.</summary>
internal sealed class SetChanges(int capacity)
{
    private readonly SetChange[] kept = new SetChange[capacity];
    private int count;

    /// <summary>An offer must be below this to be kept.</summary>
    public double Threshold { get; private set; }

    public ReadOnlySpan<SetChange> Kept => kept.AsSpan(0, count);

    public void Clear(double threshold)
    {
        count = 0;
        Threshold = threshold;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(double estimate, int leaving, int entering)
    {
        if (estimate < Threshold)
        {
            Keep(new SetChange(estimate, leaving, entering));
        }
    }

    private void Keep(SetChange change)
    {
        // Once the list is full, the newcomer pushes out the last.
        count = Math.Min(count + 1, kept.Length);
        var place = count - 1;
        for (; place > 0 && kept[place - 1].Estimate > change.Estimate; place--)
        {
            kept[place] = kept[place - 1];
        }

        kept[place] = change;
        if (count == kept.Length)
        {
            Threshold = kept[count - 1].Estimate;
        }
    }
}
