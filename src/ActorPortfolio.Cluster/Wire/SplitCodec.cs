using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Splits;
using Google.Protobuf.Collections;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>A proof's tuned split, and the tuning that leads to the next, bit for bit.</summary>
internal static class SplitCodec
{
    public static TunedSplitRecord Encode(TunedSplit split) => new()
    {
        Assets = { split.Assets },
        Loadings = { split.Loadings },
        Scales = { split.Scales },
        Diagonal = { split.Diagonal },
        Slopes = { split.Slopes },
    };

    public static TuningRecord Encode(Tuning tuning) => new()
    {
        Assets = { tuning.Assets },
        Loadings = { tuning.Loadings },
        Prices = { tuning.Prices },
        Sizes = { tuning.Sizes },
        Squares = { tuning.Squares },
        Firsts = { tuning.Products.Select(pair => pair.First) },
        Seconds = { tuning.Products.Select(pair => pair.Second) },
        Products = { tuning.Products.Select(pair => pair.Value) },
        Totals = { tuning.Totals },
        Penalty = tuning.Penalty,
        StepScale = tuning.StepScale,
        Stages = tuning.Stages,
    };

    /// <exception cref="InvalidDataException">It is no split of a model with so many assets.</exception>
    public static TunedSplit Decode(TunedSplitRecord record, int assets)
    {
        var isWhole = HasLoadings(record.Assets, record.Loadings.Count, assets)
            && record.Scales.Count == record.Assets.Count
            && record.Diagonal.Count == assets
            && record.Slopes.Count == assets;
        return isWhole
            ? new TunedSplit(
                [.. record.Assets], [.. record.Loadings], [.. record.Scales], [.. record.Diagonal], [.. record.Slopes])
            : throw ProofCodec.Damaged();
    }

    /// <exception cref="InvalidDataException">It is no tuning of a model with so many assets.</exception>
    public static Tuning Decode(TuningRecord record, int assets)
    {
        var count = record.Assets.Count;
        PairValue[] products = [.. record.Firsts.Zip(record.Seconds, record.Products)
            .Select(pair => new PairValue(pair.First, pair.Second, pair.Third))];
        var isWhole = HasLoadings(record.Assets, record.Loadings.Count, assets)
            && record.Sizes.Count == count
            && record.Squares.Count == count
            && record.Prices.Count == record.Totals.Count + 1
            && products.Length == record.Products.Count
            && Array.TrueForAll(products, pair => pair.First >= 0 && pair.First < pair.Second && pair.Second < count);
        return isWhole
            ? new Tuning(
                [.. record.Assets],
                [.. record.Loadings],
                [.. record.Prices],
                [.. record.Sizes],
                [.. record.Squares],
                products,
                [.. record.Totals],
                record.Penalty,
                record.StepScale,
                record.Stages)
            : throw ProofCodec.Damaged();
    }

    /// <summary>Whether some assets ascend within a model, and each has the same whole vectors of loadings.</summary>
    private static bool HasLoadings(RepeatedField<int> covered, int loadings, int assets) =>
        covered is [>= 0, ..]
        && covered[^1] < assets
        && covered.Zip(covered.Skip(1), (asset, next) => asset < next).All(ascends => ascends)
        && loadings > 0
        && loadings % (covered.Count * FloatVectors.Lanes) == 0;
}
