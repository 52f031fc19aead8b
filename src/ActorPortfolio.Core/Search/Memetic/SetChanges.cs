using System.Runtime.CompilerServices;

namespace ActorPortfolio.Search.Memetic;

/// <summary>An add, a drop or a swap; −1 stands for no asset.</summary>
internal readonly record struct SetChange(double Estimate, int Leaving, int Entering);

/// <summary>The most promising few of the changes offered, best first.</summary>
internal sealed class SetChanges(int capacity)
{
    private readonly SetChange[] kept = new SetChange[capacity];
    private int count;

    /// <summary>An offer must be below this to be kept.</summary>
    public double Threshold { get; private set; }

    public ReadOnlySpan<SetChange> Kept => kept.AsSpan(0, count);

    public void Clear(double threshold) => (count, Threshold) = (0, threshold);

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
        var place = count < kept.Length ? count++ : count - 1;
        for (; place > 0 && kept[place - 1].Estimate > change.Estimate; place--)
        {
            kept[place] = kept[place - 1];
        }

        kept[place] = change;
        Threshold = count == kept.Length ? kept[count - 1].Estimate : Threshold;
    }
}
