using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Allocators;

/// <summary>The long portfolio in which each asset's share of the variance, xᵢ(Σx)ᵢ / x'Σx, is its budget.</summary>
internal static class RiskParity
{
    /// <summary>No answer is given whose shares of risk are further than this from the budgets.</summary>
    public const double ShareTolerance = 1e-8;

    // In a portfolio without risk, the assets that carry less than this share of the largest one's risk are bystanders.
    private const double HedgeMemberShare = 1e-3;

    /// <param name="covariance">It may be singular.</param>
    /// <param name="budgets">Only their proportions count. An asset whose budget is 0 is not held.</param>
    /// <param name="names">The assets' names, for messages.</param>
    /// <returns>Weights that add up to 1.</returns>
    /// <exception cref="InputException">An asset with a budget, or a long portfolio of such, has no risk.</exception>
    public static double[] Weights(CovarianceMatrix covariance, double[] budgets, IReadOnlyList<string>? names = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(budgets.Length, covariance.Count);
        if (!budgets.All(budget => budget >= 0 && double.IsFinite(budget)) || !budgets.Any(budget => budget > 0))
        {
            throw new InputException("--risk-budgets must be 0 or more, and above 0 for some asset of the market.");
        }

        names ??= RisklessAssets.Numbered(budgets.Length);
        int[] held = [.. Enumerable.Range(0, budgets.Length).Where(asset => budgets[asset] > 0)];
        var solved = Solve(
            held.Length == budgets.Length ? covariance : covariance.Subset(held),
            Proportions(Vectors.Gathered(budgets, held)),
            Array.ConvertAll(held, asset => names[asset]));

        var weights = new double[budgets.Length];
        for (var i = 0; i < held.Length; i++)
        {
            weights[held[i]] = solved[i];
        }

        return weights;
    }

    private static double[] Solve(CovarianceMatrix covariance, double[] budgets, string[] names)
    {
        RisklessAssets.Refuse(covariance, names, "no weight gives a share of the portfolio's risk");
        var descent = new RiskBudgetDescent(covariance, budgets);
        descent.Run();
        if (!descent.IsHedged && descent.LargestShareError() <= ShareTolerance)
        {
            return Proportions(descent.Amounts);
        }

        // The descent runs off along a portfolio without risk, so that is what its amounts have become.
        double[] risks = [.. descent.Amounts.Zip(covariance.Variances, (amount, own) => amount * Math.Sqrt(own))];
        var least = HedgeMemberShare * risks.Max();
        string[] members = [.. names.Where((_, asset) => risks[asset] >= least)];
        throw new InputException(
            $"No weights give each asset its share of the risk: {Phrases.Listed(members)} hedge each other so well "
            + "that a portfolio of them has next to none. Leave one of them out with --exclude, or, if the history "
            + "is short, use more of it or --covariance ledoit-wolf.");
    }

    private static double[] Proportions(double[] amounts)
    {
        // Dividing by the largest first keeps the sum from overflowing.
        var largest = Vectors.LargestSize(amounts);
        var total = 0.0;
        foreach (var amount in amounts)
        {
            total += amount / largest;
        }

        return Array.ConvertAll(amounts, amount => amount / largest / total);
    }
}
