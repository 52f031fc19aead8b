using MathNet.Numerics.LinearAlgebra;

namespace ActorPortfolio.Core.Tests.Exact;

/// <summary>A plain primal-dual method for min ½z'Qz + c'z with Gz ≤ h and Az = b: an oracle that shares nothing with the product.</summary>
internal static class InteriorPoint
{
    public static Vector<double> Solve(Matrix<double> q, Vector<double> c, Matrix<double> g, Vector<double> h, Matrix<double> a, Vector<double> b)
    {
        var (n, vector) = (c.Count, Vector<double>.Build);
        var (z, y, slack, dual) = (vector.Dense(n), vector.Dense(b.Count), vector.Dense(h.Count, 1), vector.Dense(h.Count, 100));
        var system = Matrix<double>.Build.Dense(n + b.Count, n + b.Count);
        system.SetSubMatrix(n, 0, a);
        system.SetSubMatrix(0, n, a.Transpose());

        // Rounding spoils the last steps on a singular problem, so the point with the least error is the answer.
        var (best, leastError) = (z, double.PositiveInfinity);
        for (var iteration = 0; iteration < 80 && leastError > 1e-12; iteration++)
        {
            var gap = slack * dual / h.Count;
            var primalMiss = (g * z) + slack - h;
            var dualMiss = (q * z) + c + g.TransposeThisAndMultiply(dual) + a.TransposeThisAndMultiply(y);
            var error = gap + primalMiss.InfinityNorm() + (1e-3 * dualMiss.InfinityNorm());
            (best, leastError) = error < leastError ? (z, error) : (best, leastError);

            var ratio = dual.PointwiseDivide(slack);
            var target = (0.15 * gap / slack) - dual;
            system.SetSubMatrix(0, 0, q + g.TransposeThisAndMultiply(g.MapIndexed((row, _, entry) => entry * ratio[row])));
            var top = -(dualMiss + g.TransposeThisAndMultiply(target + ratio.PointwiseMultiply(primalMiss)));
            var step = system.LU().Solve(vector.Dense([.. top, .. b - (a * z)]));
            if (!step.All(double.IsFinite))
            {
                break;
            }

            var slackStep = -primalMiss - (g * step.SubVector(0, n));
            var dualStep = target - ratio.PointwiseMultiply(slackStep);
            var length = Math.Min(1, 0.95 * Math.Min(Longest(slack, slackStep), Longest(dual, dualStep)));
            (z, y) = (z + (length * step.SubVector(0, n)), y + (length * step.SubVector(n, b.Count)));
            (slack, dual) = (slack + (length * slackStep), dual + (length * dualStep));
        }

        return best;
    }

    private static double Longest(Vector<double> point, Vector<double> step) =>
        point.Zip(step, (value, change) => change < 0 ? -value / change : double.PositiveInfinity).Min();
}
