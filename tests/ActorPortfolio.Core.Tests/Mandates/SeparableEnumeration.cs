using ActorPortfolio.Modeling;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>
/// Lists every set of assets that might have less than some variance, where no covariance is negative. The variance is
/// then at least that of the diagonal, plus each pair's covariance at their buy-ins. With any prices on the budget and
/// the return, that is a sum of one term for each asset and one for each pair.
/// </summary>
internal sealed class SeparableEnumeration(Model model, double minReturn, double toBeat)
{
    private readonly double[] buyIns = model.Bounds.BuyIns;
    private readonly List<int[]> sets = [];

    // Every covariance has this much, which adds the same to all portfolios.
    private readonly double common = model.Market.Covariance.ToArray().Min();

    public List<int[]> Sets()
    {
        Assert.True(common >= 0);
        for (var size = 1; size <= model.Bounds.MaxAssets; size++)
        {
            var ofReturn = Peak(price => Bound(size, BestBudgetPrice(size, price), price), 0, 3e6);
            var ofBudget = BestBudgetPrice(size, ofReturn);
            var terms = Terms(ofBudget, ofReturn);
            int[] open = [.. Enumerable.Range(0, model.Count).OrderBy(asset => terms[asset])];
            Extend([], size, common + ofBudget + (ofReturn * minReturn), open, terms);
        }

        return sets;
    }

    /// <summary>Of a concave function, by ternary search.</summary>
    private static double Peak(Func<double, double> function, double low, double high)
    {
        for (var step = 0; step < 35; step++)
        {
            var third = (high - low) / 3;
            (low, high) = function(low + third) < function(high - third) ? (low + third, high) : (low, high - third);
        }

        return low;
    }

    private double BestBudgetPrice(int size, double ofReturn) => Peak(price => Bound(size, price, ofReturn), -3e4, 3e3);

    private double Bound(int size, double ofBudget, double ofReturn) =>
        ofBudget + (ofReturn * minReturn) + Terms(ofBudget, ofReturn).Order().Take(size).Sum();

    /// <summary>The least that each asset adds if it is held.</summary>
    private double[] Terms(double ofBudget, double ofReturn) =>
    [
        .. model.Market.Means.Select((mean, asset) =>
        {
            var variance = model.Market.Covariance.Variances[asset] - common;
            var price = ofBudget + (ofReturn * mean);
            var weight = Math.Clamp(price / (2 * variance), buyIns[asset], model.Bounds.Caps[asset]);
            return weight * ((variance * weight) - price);
        }),
    ];

    private void Extend(int[] chosen, int missing, double bound, int[] open, double[] terms)
    {
        if (missing == 0)
        {
            sets.Add(chosen);
            return;
        }

        for (var place = 0; place + missing <= open.Length; place++)
        {
            var asset = open[place];
            var later = open[(place + 1)..];
            var cheapest = later.Select(other => terms[other]).Order().Take(missing - 1).Sum();
            if (bound + terms[asset] + cheapest <= toBeat && model.Bounds.RoomAfterBuyIns([.. chosen, asset]) >= 0)
            {
                double[] withPairs = [.. terms.Select((term, other) => term + PairTerm(asset, other))];
                Extend([.. chosen, asset], missing - 1, bound + terms[asset], later, withPairs);
            }
        }
    }

    private double PairTerm(int first, int second) =>
        2 * (model.Market.Covariance[first, second] - common) * buyIns[first] * buyIns[second];
}
