using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// A covariance as a few factors and a diagonal: Σ = Σₖ signₖ · bₖbₖ' + diag(specific). Its memory, and the time of a
/// product, grow in proportion to the assets.
/// </summary>
internal sealed class FactorModel
{
    private const int MostOnStack = 128;

    private readonly double[][] factors;
    private readonly double[] signs;

    // The same loadings asset by asset, plain and times their signs.
    private readonly double[] loadings;
    private readonly double[] signedLoadings;

    /// <param name="factors">For each factor, every asset's loading.</param>
    /// <param name="specific">Each asset's own variance.</param>
    /// <param name="signs">1 or −1 for each factor, such that the whole is semidefinite; all 1 by default.</param>
    public FactorModel(double[][] factors, double[] specific, double[]? signs = null)
    {
        this.factors = factors;
        this.signs = signs ?? Array.ConvertAll(factors, _ => 1.0);
        Specific = specific;
        Spare = signs is null ? new SpareVariance(specific) : null;
        loadings = new double[specific.Length * factors.Length];
        signedLoadings = new double[loadings.Length];
        for (var asset = 0; asset < specific.Length; asset++)
        {
            for (var factor = 0; factor < factors.Length; factor++)
            {
                loadings[(asset * factors.Length) + factor] = factors[factor][asset];
                signedLoadings[(asset * factors.Length) + factor] = this.signs[factor] * factors[factor][asset];
            }
        }
    }

    public double[] Specific { get; }

    /// <summary>Its specific variances, unless a negative factor may need them.</summary>
    public SpareVariance? Spare { get; private init; }

    public double Entry(int first, int second)
    {
        var common = Vectors.InlineDot(RowOf(signedLoadings, first), RowOf(loadings, second));
        return first == second ? Math.Max(common + Specific[first], 0) : common;
    }

    public void Gather(int asset, ReadOnlySpan<int> others, Span<double> target)
    {
        for (var i = 0; i < others.Length; i++)
        {
            target[i] = Entry(asset, others[i]);
        }
    }

    /// <summary>target += Σx</summary>
    public void AddProduct(Span<double> target, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        for (var factor = 0; factor < factors.Length; factor++)
        {
            var exposure = Vectors.SparseDot(factors[factor], assets, weights);
            Vectors.AddScaled(target, signs[factor] * exposure, factors[factor]);
        }

        for (var i = 0; i < assets.Length; i++)
        {
            target[assets[i]] += Specific[assets[i]] * weights[i];
        }
    }

    public void AddMove(Span<double> target, int seller, int buyer, double amount) =>
        AddProduct(target, [buyer, seller], [amount, -amount]);

    /// <summary>The covariance of one asset with a portfolio.</summary>
    public double With(int asset, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var exposures = factors.Length <= MostOnStack ? stackalloc double[factors.Length] : new double[factors.Length];
        Vectors.AddRows(exposures, loadings, assets, weights);
        var place = assets.IndexOf(asset);
        var own = place >= 0 ? Specific[asset] * weights[place] : 0;
        return Vectors.Dot(RowOf(signedLoadings, asset), exposures) + own;
    }

    public double VarianceOf(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var variance = 0.0;
        for (var factor = 0; factor < factors.Length; factor++)
        {
            var exposure = Vectors.SparseDot(factors[factor], assets, weights);
            variance += signs[factor] * exposure * exposure;
        }

        for (var i = 0; i < assets.Length; i++)
        {
            variance += Specific[assets[i]] * weights[i] * weights[i];
        }

        return Math.Max(variance, 0);
    }

    public FactorModel Subset(int[] assets)
    {
        var kept = Array.ConvertAll(factors, factor => Vectors.Gathered(factor, assets));
        return new FactorModel(kept, Vectors.Gathered(Specific, assets), signs) { Spare = Spare?.Subset(assets) };
    }

    public FactorModel WithRiskless()
    {
        var wider = Array.ConvertAll<double[], double[]>(factors, factor => [.. factor, 0]);
        return new FactorModel(wider, [.. Specific, 0], signs) { Spare = Spare?.WithRiskless() };
    }

    /// <summary>With an amount added to every variance.</summary>
    public FactorModel WithRidge(double ridge) => new(factors, Array.ConvertAll(Specific, own => own + ridge), signs)
    {
        Spare = SpareVariance.Uniform(Specific.Length, ridge).Plus(Spare),
    };

    public FactorModel WithFactor(double[] factor) =>
        new([.. factors, factor], Specific, [.. signs, 1]) { Spare = Spare };

    /// <summary>(1 − share) · this + share · target</summary>
    public FactorModel Towards(FactorModel target, double share) => new(
        [.. Scaled(1 - share), .. target.Scaled(share)],
        [.. Specific.Zip(target.Specific, (own, other) => ((1 - share) * own) + (share * other))],
        [.. signs, .. target.signs])
    {
        Spare = target.Spare?.Times(share).Plus(Spare?.Times(1 - share)),
    };

    /// <summary>The covariance of the assets' returns less those of a portfolio, given with every weight.</summary>
    public FactorModel Less(double[] weights)
    {
        var relative = Array.ConvertAll(factors, factor =>
        {
            var exposure = Vectors.Dot(factor, weights);
            return Array.ConvertAll(factor, loading => loading - exposure);
        });
        double[] shared = [.. Specific.Zip(weights, (variance, weight) => variance * weight)];
        var risk = Math.Sqrt(Vectors.Dot(shared, weights));
        if (risk == 0)
        {
            return new FactorModel(relative, Specific, signs) { Spare = Spare?.Less(weights) };
        }

        // The portfolio's specific return adds risk² − sharedᵢ − sharedⱼ, which is one square less another.
        var added = Array.ConvertAll(shared, covariance => risk - (covariance / risk));
        var taken = Array.ConvertAll(shared, covariance => covariance / risk);
        return new FactorModel([.. relative, added, taken], Specific, [.. signs, 1, -1])
        {
            Spare = Spare?.Less(weights),
        };
    }

    private IEnumerable<double[]> Scaled(double share) =>
        factors.Select(factor => Array.ConvertAll(factor, loading => Math.Sqrt(share) * loading));

    private ReadOnlySpan<double> RowOf(double[] table, int asset) =>
        table.AsSpan(asset * factors.Length, factors.Length);
}
