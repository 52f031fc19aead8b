namespace ActorPortfolio.Proofs.Splits;

/// <summary>A point of one column's convex hull.</summary>
/// <param name="Size">x.</param>
/// <param name="Square">What stands for x², which is at least <paramref name="Perspective"/>.</param>
/// <param name="Share">z: how far the column counts as held.</param>
/// <param name="Perspective">x²/z.</param>
internal readonly record struct HullPoint(double Size, double Square, double Share, double Perspective);

/// <summary>
/// The point (x, t, z) of a column's hull that minimises 2(x − a)² + (t − b)² + Price·z − 2·Margin·(t − x²/z). The
/// margin rewards a square above the perspective, which keeps the diagonal that it prices above zero.
/// </summary>
/// <param name="Price">Of the count; never negative.</param>
/// <param name="Margin">Above zero.</param>
internal readonly record struct HullProjection(double Price, double Margin)
{
    private const int MostNewtonSteps = 60;
    private const double Precision = 1e-7;

    /// <param name="a">The size to come near.</param>
    /// <param name="b">The square to come near.</param>
    /// <param name="floor">The least size if held.</param>
    /// <param name="cap">The largest.</param>
    /// <param name="isHeld">Whether z is 1.</param>
    public HullPoint Of(double a, double b, double floor, double cap, bool isHeld)
    {
        var share = 1.0;
        var size = 0.0;
        if (!isHeld)
        {
            // The hull is a fan of rays z·(w, w², 1). Most columns gain nothing along even their best one.
            var stiffness = Math.Max(-b, Margin);
            var steepest = Math.Clamp(a / stiffness, floor, cap);
            if (a <= 0 || steepest * ((2 * a) - (stiffness * steepest)) <= Price / 2)
            {
                return new HullPoint(0, Math.Max(b + Margin, 0), 0, 0);
            }

            size = Math.Clamp(BestRay(a, b, a / stiffness), floor, cap);
            share = size > 0 ? ShareAlong(size, a, b) : 1;
        }

        if (share >= 1)
        {
            share = 1;
            size = Math.Clamp(BestWholeSize(a, b), floor, cap);
        }

        var perspective = share * size * size;
        return new HullPoint(share * size, Math.Max(perspective, b + Margin), share, perspective);
    }

    /// <summary>
    /// The positive root of a·w³ − (b + Price/2)·w² − Price/2, or an upper limit on it if that is less.
    /// </summary>
    private double BestRay(double a, double b, double most)
    {
        var middle = b + (Price / 2);
        var ray = Math.Min(most, Math.Sqrt(Price / (2 * Margin)));
        for (var step = 0; step < MostNewtonSteps; step++)
        {
            var excess = (ray * ray * ((a * ray) - middle)) - (Price / 2);
            var change = excess > 0 ? excess / (ray * ((3 * a * ray) - (2 * middle))) : 0;
            ray -= change;
            if (change <= Precision * ray)
            {
                break;
            }
        }

        return ray;
    }

    private double ShareAlong(double ray, double a, double b)
    {
        var square = ray * ray;
        var gain = (2 * a * ray) - (Price / 2);
        var withRoom = (gain - (Margin * square)) / (2 * square);
        var withoutRoom = (gain + (b * square)) / (square * (2 + square));
        return Math.Max(Math.Min(withRoom, withoutRoom), 0);
    }

    /// <summary>At z = 1: the root of x³ + (1 − b)·x − a, unless the square has room above the perspective.</summary>
    private double BestWholeSize(double a, double b)
    {
        var size = Math.Max(a, 0) / (1 + Margin);
        for (var step = 0; step < MostNewtonSteps && size > 0 && (size * size) - b > Margin; step++)
        {
            var change = ((size * ((size * size) + 1 - b)) - a) / ((3 * size * size) + 1 - b);
            size -= change;
            if (change <= Precision * size)
            {
                break;
            }
        }

        return size;
    }
}
