namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed class OwnInputClusterTests(ThreeNodes cluster) : IClassFixture<ThreeNodes>
{
    [Fact]
    public void The_files_of_a_mandate_travel_and_give_the_same_bits_on_threads_and_on_nodes()
    {
        using var folder = new ScratchFolder();
        folder.Write("means.csv", "asset,return\nA,7%\nB,3%\nC,5%\n");

        // It is slightly indefinite, so each node repairs it too.
        folder.Write("covariance.csv", ",A,B,C\nA,0.04,0.036,0.028\nB,0.036,0.04,0.012\nC,0.028,0.012,0.04\n");
        folder.Write("bounds.csv", "asset,max,buy-in\nA,60%,10%\n");
        folder.Write("scores.csv", "asset,esg\nA,40\nB,80\nC,60\nmin,55\n");
        string[] args =
        [
            "frontier", "--points", "4", "--format", "csv", "--means", "means.csv",
            "--covariance-file", "covariance.csv", "--bounds", "bounds.csv", "--exposures", "scores.csv",
        ];

        // The nodes run in another folder, where the files' paths lead nowhere.
        ProgramRun Run(params string[] where)
        {
            var start = TheProgram.StartInfo([.. args, .. where]);
            start.WorkingDirectory = folder.Root;
            return TheProgram.Run(start).Succeeded();
        }

        var onNodes = Run("--cluster", cluster.Address);

        Assert.Contains("repaired", onNodes.Error, StringComparison.Ordinal);
        Assert.Equal(Run("--threads", "1").Output, onNodes.Output);
    }
}
