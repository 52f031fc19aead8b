namespace ActorPortfolio.Orders;

/// <summary>Chooses the items of the largest total gain that the cash pays for, by branch and bound.</summary>
internal sealed class Knapsack
{
    // The first descent is the greedy choice, so a search that is cut short is never worse than that.
    private const int MostSteps = 2_000_000;

    private readonly (decimal Price, double Gain)[] items;
    private readonly double[] prices;
    private readonly bool[] taken;
    private int steps;

    private Knapsack((decimal Price, double Gain)[] items) =>
        (this.items, prices, taken) = (items, Array.ConvertAll(items, item => (double)item.Price), new bool[items.Length]);

    /// <returns>The indices of the chosen items.</returns>
    public static IEnumerable<int> Choose(IReadOnlyList<(decimal Price, double Gain)> items, decimal cash)
    {
        int[] order = [.. Enumerable.Range(0, items.Count).OrderByDescending(item => items[item].Gain / (double)items[item].Price)];
        var chosen = new Knapsack(Array.ConvertAll(order, item => items[item])).Search(cash);
        return order.Where((_, rank) => chosen[rank]);
    }

    private bool[] Search(decimal cash)
    {
        var (best, bestGain, gain, next) = (new bool[items.Length], 0.0, 0.0, 0);
        while (steps < MostSteps)
        {
            if (gain + MostGain(next, (double)cash) > bestGain)
            {
                for (; next < items.Length && items[next].Price <= cash; next++)
                {
                    (taken[next], cash, gain) = (true, cash - items[next].Price, gain + items[next].Gain);
                }

                if (gain > bestGain)
                {
                    (best, bestGain) = ((bool[])taken.Clone(), gain);
                }

                if (++next < items.Length)
                {
                    continue;
                }
            }

            if (Array.LastIndexOf(taken, true) is not (>= 0 and var last))
            {
                break;
            }

            (taken[last], cash, gain, next) = (false, cash + items[last].Price, gain - items[last].Gain, last + 1);
        }

        return best;
    }

    // What the remaining items would gain if the last of them could be bought in part.
    private double MostGain(int first, double cash)
    {
        var gain = 0.0;
        for (var item = first; item < items.Length && cash > 0; item++, steps++)
        {
            gain += items[item].Gain * Math.Min(1, cash / prices[item]);
            cash -= prices[item];
        }

        steps++;
        return gain;
    }
}
