using ActorPortfolio.Numerics;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// Moves means towards views: μ + ΣP'(PΣP' + Ω)⁻¹(q − Pμ), with Ω = diag(PΣP') · (1 − c) / c. The model's τ scales
/// both terms of the inverse, and so drops out.
/// </summary>
internal sealed class BlackLitterman(double[] means, CovarianceMatrix covariance)
{
    public const int MostViews = 5000;

    // A view that earlier ones explain to this share of its variance follows from them.
    private const double DependentShare = 1e-10;
    private const double Agreement = 1e-9;

    private readonly CholeskyFactor factor = new();
    private readonly List<PlacedView> taken = [];

    /// <param name="views">On assets of the data.</param>
    /// <param name="assets">The market's names.</param>
    /// <param name="data">What the market was estimated from.</param>
    /// <param name="warnings">Is told of views on assets that the market left out.</param>
    /// <exception cref="InputException">A view is impossible, or certain views contradict each other.</exception>
    public double[] Apply(IReadOnlyList<AssetView> views, string[] assets, MarketData data, List<string> warnings)
    {
        Check(views);
        var names = new AssetNames(data.Assets, data.Source);
        var places = assets.Index().ToDictionary(asset => asset.Item, asset => asset.Index, StringComparer.Ordinal);
        List<string> passedOver = [];
        foreach (var view in views.OrderByDescending(view => view.Confidence))
        {
            Turns.Offer();
            string[] named = view.Versus is null ? [view.Asset] : [view.Asset, view.Versus];
            var members = Array.ConvertAll(named, name => places.GetValueOrDefault(names.Resolve(name, "--views"), -1));
            if (members.Contains(-1))
            {
                passedOver.Add(view.Name);
            }
            else if (view.Confidence > 0)
            {
                Take(new PlacedView(view, members));
            }
        }

        if (passedOver.Count > 0)
        {
            warnings.Add(
                $"Passed over {Counted(passedOver.Count, "view")} on assets that are not in the market: "
                + $"{Listed(passedOver)}.");
        }

        return Posterior();
    }

    private static void Check(IReadOnlyList<AssetView> views)
    {
        if (views.Count > MostViews)
        {
            throw new InputException(
                $"--views has {Whole(views.Count)} views, and the most is {Whole(MostViews)}. "
                + "Give a forecast for every asset with --means.");
        }

        foreach (var view in views)
        {
            if (view.Confidence is not (>= 0 and <= 1))
            {
                throw new InputException(
                    $"--views gives {view.Name} a confidence of {Percent.Of(view.Confidence)}. Give 0% to 100%.");
            }

            if (!(Math.Abs(view.Return) < SizeLimits.LargestMoment))
            {
                throw new InputException($"--views gives {view.Name} the return {Figure(view.Return)}. Correct it.");
            }
        }
    }

    private void Take(PlacedView view)
    {
        if (view.Assets is [var first, var second] && first == second)
        {
            throw new InputException($"The view {view.Given.Name} sets an asset against itself. Name two assets.");
        }

        var variance = covariance.VarianceOf(view.Assets, view.Signs);
        if (variance <= DependentShare * covariance.Variances[view.Assets[0]])
        {
            RequireAgreement(view, []);
            return;
        }

        double[] shared = [.. taken.Select(earlier => CovarianceOf(earlier, view))];
        if (factor.Append([.. shared, variance / view.Given.Confidence]) > DependentShare)
        {
            taken.Add(view);
            return;
        }

        factor.Truncate(taken.Count);
        factor.Solve(shared);
        RequireAgreement(view, shared);
    }

    /// <param name="view">One that the views taken so far leave no room to move.</param>
    /// <param name="shares">How far it moves with each of those.</param>
    private void RequireAgreement(PlacedView view, double[] shares)
    {
        var fixedAt = PriorOf(view) + shares.Select((share, place) => share * SurpriseOf(taken[place])).Sum();
        if (Math.Abs(fixedAt - view.Given.Return) <= Agreement)
        {
            return;
        }

        string[] others = [.. taken.Zip(shares).Where(pair => Math.Abs(pair.Second) > 1e-6).Select(Describe)];
        var stated = $"{view.Given.Name} at {Percent.Of(view.Given.Return)}";
        throw new InputException(others.Length > 0
            ? $"Certain views contradict each other: {stated} cannot hold beside {Listed(others)}, by which it is "
                + $"{Percent.Of(fixedAt)}. Correct one, or lower its confidence below 100%."
            : $"The view {stated} is on assets that move as one, so nothing can set them apart. Remove it.");

        static string Describe((PlacedView View, double) pair) =>
            $"{pair.View.Given.Name} at {Percent.Of(pair.View.Given.Return)}";
    }

    private double[] Posterior()
    {
        double[] pulls = [.. taken.Select(SurpriseOf)];
        factor.Solve(pulls);
        double[] posterior = [.. means];
        foreach (var (view, pull) in taken.Zip(pulls))
        {
            covariance.AddProduct(posterior, view.Assets, Array.ConvertAll(view.Signs, sign => sign * pull));
        }

        return posterior;
    }

    private double PriorOf(PlacedView view) => Vectors.SparseDot(means, view.Assets, view.Signs);

    private double SurpriseOf(PlacedView view) => view.Given.Return - PriorOf(view);

    private double CovarianceOf(PlacedView one, PlacedView other) =>
        one.Assets.Zip(one.Signs, (asset, sign) => sign * covariance.With(asset, other.Assets, other.Signs)).Sum();

    /// <summary>A view as a row of P.</summary>
    private sealed record PlacedView(AssetView Given, int[] Assets)
    {
        public double[] Signs { get; } = Assets.Length == 1 ? [1] : [1, -1];
    }
}
