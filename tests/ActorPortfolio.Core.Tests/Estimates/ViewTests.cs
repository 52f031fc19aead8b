using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Estimates;

public sealed class ViewTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 8, periods: 100);
    private static readonly Market Prior = With();

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    [InlineData(1)]
    public void A_lone_view_moves_its_mean_by_its_confidence_and_leaves_the_covariance(double confidence)
    {
        var market = With(new AssetView("ban1", 0.3) { Confidence = confidence });

        Assert.Equal(Prior.Means[0] + (confidence * (0.3 - Prior.Means[0])), market.Means[0], 1e-12);
        Assert.Equal(Prior.Covariance.ToArray(), market.Covariance.ToArray());
    }

    [Fact]
    public void Certain_views_that_agree_hold_whatever_others_say()
    {
        var market = With(
            new AssetView("BAN1", 0.9), Certain("BAN1", 0.1), Certain("ENE1", 0.04), Certain("BAN1", 0.06, "ENE1"));

        Assert.Equal(0.1, market.Means[0], 1e-12);
        Assert.Equal(0.04, market.Means[1], 1e-12);
    }

    [Fact]
    public void Impossible_views_are_refused_by_name()
    {
        Refused(
            "BAN1 - ENE1 at 2% cannot hold beside BAN1 at 10% and ENE1 at 4%, by which it is 6%",
            Certain("FOO1", 0.3),
            Certain("BAN1", 0.1),
            Certain("ENE1", 0.04),
            Certain("BAN1", 0.02, "ENE1"));
        Refused("'BAN9', which is not in", new AssetView("BAN9", 0.1));
        Refused("a confidence of 150%", new AssetView("BAN1", 0.1) { Confidence = 1.5 });
        Refused("against itself", Certain("BAN1", 0.1, "ban1"));
    }

    [Fact]
    public void A_view_on_an_asset_that_is_left_out_is_named()
    {
        var options = new MarketOptions { Exclude = ["TEL1"], Views = [Certain("BAN1", 0.1, "TEL1")] };

        var market = MarketEstimator.Estimate(Data, options, threads: 1);

        Assert.Equal(Prior.Means[..7], market.Means);
        Assert.Contains("BAN1 - TEL1", Assert.Single(market.Warnings), StringComparison.Ordinal);
    }

    private static AssetView Certain(string asset, double value, string? versus = null) =>
        new(asset, value) { Versus = versus, Confidence = 1 };

    private static Market With(params AssetView[] views) =>
        MarketEstimator.Estimate(Data, new MarketOptions { Views = views }, threads: 1);

    private static void Refused(string words, params AssetView[] views) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => With(views)).Message, StringComparison.Ordinal);
}
