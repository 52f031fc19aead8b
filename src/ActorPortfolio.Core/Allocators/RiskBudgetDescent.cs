using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Allocators;

/// <summary>
/// Minimises ½ y'Σy − Σ bᵢ ln yᵢ, which is strictly convex and has yᵢ(Σy)ᵢ = bᵢ at its minimum. Each round is a sweep
/// of coordinate descent, which always gains, and a step of Newton's method, which gains the last digits quickly.
/// </summary>
/// <remarks>There is no minimum exactly when some long portfolio has no risk. The amounts then grow along it.</remarks>
internal sealed class RiskBudgetDescent
{
    private const int MostRounds = 100;
    private const int MostHalvings = 40;
    private const double SufficientGain = 1e-4;

    // After a Newton step that changes no amount by more than this share, what is left to gain is rounding.
    private const double LastStep = 1e-9;

    // Steps below this shrink quickly. If they do not, they are made of rounding.
    private const double SmallStep = 1e-5;

    // A variance below this share of the undiversified one has too few digits left to be shared out.
    private const double HedgedShare = 1e-10;

    private readonly CovarianceMatrix covariance;
    private readonly double[] budgets;
    private readonly double[] risks;
    private readonly int[] assets;

    // Σy
    private double[] marginals;

    /// <param name="covariance">Every variance is above zero.</param>
    /// <param name="budgets">They are above zero, and add up to 1.</param>
    public RiskBudgetDescent(CovarianceMatrix covariance, double[] budgets)
    {
        this.covariance = covariance;
        this.budgets = budgets;
        risks = Array.ConvertAll(covariance.Variances, Math.Sqrt);
        assets = History.Sequence(0, budgets.Length);

        // The answer for uncorrelated assets.
        Amounts = Array.ConvertAll(assets, asset => Math.Sqrt(budgets[asset]) / risks[asset]);
        marginals = MarginalsOf(Amounts);
    }

    /// <summary>y: the weights, up to a common factor.</summary>
    public double[] Amounts { get; private set; }

    /// <summary>Whether the amounts are a portfolio without risk.</summary>
    public bool IsHedged => !(Variance > HedgedShare * UndiversifiedVariance);

    private double Variance => Vectors.Dot(Amounts, marginals);

    /// <summary>What the variance would be if every correlation were 1.</summary>
    private double UndiversifiedVariance => Vectors.Dot(Amounts, risks) * Vectors.Dot(Amounts, risks);

    public void Run()
    {
        var previousSize = double.PositiveInfinity;
        for (var round = 0; round < MostRounds && !IsHedged; round++)
        {
            Rescale();
            Sweep();
            var step = NewtonStep.Solve(covariance, budgets, Amounts, marginals);
            Advance(step);

            var size = Vectors.LargestSize(step);
            var isStalled = size < SmallStep && size >= previousSize;
            if (size < LastStep || isStalled)
            {
                return;
            }

            previousSize = size;
        }
    }

    public double LargestShareError()
    {
        var variance = Variance;
        return assets.Max(asset => Math.Abs((Amounts[asset] * marginals[asset] / variance) - budgets[asset]));
    }

    /// <summary>1 + change, which bends below −½ so that no step can take an amount to zero.</summary>
    private static double FactorOf(double change) => change >= -0.5 ? 1 + change : -0.25 / change;

    /// <summary>Of all multiples of the amounts, the best has a variance of 1.</summary>
    private void Rescale()
    {
        var risk = Math.Sqrt(Variance);
        for (var asset = 0; asset < Amounts.Length; asset++)
        {
            Amounts[asset] /= risk;
            marginals[asset] /= risk;
        }
    }

    /// <summary>Gives each asset in turn its best amount, the positive root of σ²y² + (others)y − b.</summary>
    private void Sweep()
    {
        for (var asset = 0; asset < Amounts.Length; asset++)
        {
            Turns.Offer();
            var variance = covariance.Variances[asset];
            var others = marginals[asset] - (variance * Amounts[asset]);
            var root = Math.Sqrt((others * others) + (4 * variance * budgets[asset]));

            // Each form avoids the subtraction that would lose the other's digits.
            var best = others > 0 ? 2 * budgets[asset] / (root + others) : (root - others) / (2 * variance);
            covariance.AddProduct(marginals, [asset], [best - Amounts[asset]]);
            Amounts[asset] = best;
        }
    }

    /// <summary>Takes as much of a step as lowers the cost enough.</summary>
    private void Advance(double[] step)
    {
        var slope = 0.0;
        for (var asset = 0; asset < step.Length; asset++)
        {
            slope += ((Amounts[asset] * marginals[asset]) - budgets[asset]) * step[asset];
        }

        var cost = CostOf(Amounts, marginals);
        var rounding = Tolerances.CostRounding * (Math.Abs(cost) + UndiversifiedVariance);
        var length = 1.0;
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            var trial = Array.ConvertAll(assets, asset => Amounts[asset] * FactorOf(length * step[asset]));
            var trialMarginals = MarginalsOf(trial);
            if (CostOf(trial, trialMarginals) <= cost + (SufficientGain * length * slope) + rounding)
            {
                Amounts = trial;
                marginals = trialMarginals;
                return;
            }

            length /= 2;
        }
    }

    private double CostOf(double[] amounts, double[] theirMarginals)
    {
        var logarithms = Array.ConvertAll(amounts, PortableMath.Log);
        return (Vectors.Dot(amounts, theirMarginals) / 2) - Vectors.Dot(budgets, logarithms);
    }

    private double[] MarginalsOf(double[] amounts)
    {
        Turns.Offer();
        var product = new double[amounts.Length];
        covariance.AddProduct(product, assets, amounts);
        return product;
    }
}
