using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Cli.Serve.Experiments;

/// <summary>An experiment file with the files that it names. Those go by their names, whatever their fields.</summary>
internal sealed class SubmissionForm
{
    private const string SpecField = "spec";
    private const string IdField = "id";

    private readonly Uploads uploads;
    private readonly string specName;

    /// <exception cref="InputException">The experiment file is missing, or a field is unknown.</exception>
    public SubmissionForm(UploadForm form)
    {
        if (form.TextFields.FirstOrDefault(field => field is not (SpecField or IdField)) is { } stray)
        {
            throw new InputException(
                $"The field '{stray}' is text, and only '{SpecField}' and '{IdField}' may be. Options go in the "
                + "experiment file. Send a file with its name, as curl's -F data=@FILE does.");
        }

        Id = ExperimentService.CheckId(form.Text(IdField)?.Trim() ?? ExperimentClient.NewId());
        if (Id is "." or "..")
        {
            throw new InputException($"The id '{Id}' cannot be part of a URL. Choose another.");
        }

        var spec = form.Single(SpecField)
            ?? throw new InputException($"The form has no '{SpecField}'. Put the experiment's JSON in that field.");
        var specFile = form.Files.FirstOrDefault(file => file.Name == SpecField);
        specName = specFile is null ? "experiment.json" : Path.GetFileName(UploadForm.NameOf(specFile));

        var files = UploadForm.ByName(form.Files.Where(file => file.Name is not (SpecField or IdField)));
        if (!files.TryAdd(specName, spec))
        {
            throw new InputException($"The experiment and another file are both called {specName}. Rename one.");
        }

        uploads = new Uploads(files);
    }

    public string Id { get; }

    /// <summary>Reads and checks it as <c>experiment submit</c> does.</summary>
    public (ExperimentPlan Plan, MarketData Data) Load(int threads)
    {
        var loaded = uploads.StandInForDisk(() => ExperimentFile.Load(specName, threads));
        UploadForm.RefuseUnused(uploads);
        return loaded;
    }
}
