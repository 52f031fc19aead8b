using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Allocators;

/// <summary>
/// The Newton step of <see cref="RiskBudgetDescent"/>, by conjugate gradients. A market's few factors make them end
/// after a dozen products with the covariance, where a factorisation would cost as much as n / 6 of those.
/// </summary>
internal static class NewtonStep
{
    // The squared residual must fall to this share. The next round mends what an inexact step leaves.
    private const double Reduction = 1e-10;
    private const int MostProducts = 1000;

    /// <summary>Solves (YΣY + B)s = b − YΣy, where Y and B are the diagonal matrices of y and b.</summary>
    /// <returns>s: the change of each amount, as a share of it.</returns>
    public static double[] Solve(CovarianceMatrix covariance, double[] budgets, double[] amounts, double[] marginals)
    {
        var count = amounts.Length;
        var assets = History.Sequence(0, count);
        var residual = new double[count];
        var inverseDiagonal = new double[count];
        for (var asset = 0; asset < count; asset++)
        {
            var ownVariance = amounts[asset] * amounts[asset] * covariance.Variances[asset];
            residual[asset] = budgets[asset] - (amounts[asset] * marginals[asset]);
            inverseDiagonal[asset] = 1 / (ownVariance + budgets[asset]);
        }

        var step = new double[count];
        var direction = new double[count];
        var moved = new double[count];
        var image = new double[count];
        var preconditioned = new double[count];
        Vectors.Multiply(direction, inverseDiagonal, residual);
        var size = Vectors.Dot(residual, direction);
        var enough = Reduction * size;
        for (var product = 0; product < MostProducts && size > enough; product++)
        {
            Turns.Offer();
            Vectors.Multiply(moved, amounts, direction);
            Array.Clear(image);
            covariance.AddProduct(image, assets, moved);
            for (var asset = 0; asset < count; asset++)
            {
                image[asset] = (amounts[asset] * image[asset]) + (budgets[asset] * direction[asset]);
            }

            // Along a perfect hedge, rounding can leave no curvature.
            var curvature = Vectors.Dot(direction, image);
            if (!(curvature > 0))
            {
                break;
            }

            Vectors.AddScaled(step, size / curvature, direction);
            Vectors.AddScaled(residual, -size / curvature, image);
            Vectors.Multiply(preconditioned, inverseDiagonal, residual);
            var nextSize = Vectors.Dot(residual, preconditioned);
            Vectors.AddScaled(preconditioned, nextSize / size, direction);
            preconditioned.CopyTo(direction, 0);
            size = nextSize;
        }

        return step;
    }
}
