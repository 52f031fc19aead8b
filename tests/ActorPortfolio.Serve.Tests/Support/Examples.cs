namespace ActorPortfolio.Serve.Tests.Support;

/// <summary>The synthetic files of examples/, and work to do on them.</summary>
internal static class Examples
{
    /// <summary>Four islands that never stop.</summary>
    public const string EndlessOptions =
        """{ "algorithm": "genpo", "islands": 4, "generations": 2000000000, "patience": 2000000000 }""";

    public const string EndlessSpec =
        $$"""{ "name": "endless", "data": ["prices.csv"], "repetitions": 2, "options": {{EndlessOptions}} }""";

    public const string BriefSpec = """
        {
          "name": "brief", "data": ["prices.csv"], "repetitions": 3, "options": { "epochs": 5 },
          "grid": { "algorithm": ["saipo", "genpo"] },
        }
        """;

    public static string Folder { get; } = Path.Combine(Repository.Root, "examples");

    public static string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Runs the command line where the files have the names that an upload gives them.</summary>
    public static ProgramRun Run(params IEnumerable<string> args) => RunIn(Folder, args);

    public static ProgramRun RunIn(string folder, params IEnumerable<string> args)
    {
        var start = TheProgram.StartInfo(args);
        start.WorkingDirectory = folder;
        return TheProgram.Run(start);
    }
}
