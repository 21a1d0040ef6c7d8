namespace GraphSupOU.Functional;

/// <summary>Every code that a <see cref="Warning"/> can have. docs/warnings.md is made from this file's headings and summaries.</summary>
internal static class WarningCodes
{
    // Values and gaps

    /// <summary>Values that cannot be real were taken as gaps. <c>suspect.csv</c> lists them.</summary>
    public const string SuspectValues = "suspect-values";

    /// <summary>Some values are missing.</summary>
    public const string MissingValues = "missing-values";

    /// <summary>Some times have no row, and count as missing.</summary>
    public const string AbsentRows = "absent-rows";

    /// <summary>Short codes such as <c>Ice</c> stood in place of numbers, and were taken as gaps.</summary>
    public const string CodesAsGaps = "codes-as-gaps";

    /// <summary>Some steps of <c>resample</c> were seen only in part, and were taken as gaps or left out.</summary>
    public const string PartialSums = "partial-sums";

    /// <summary>Rows with one time were merged, as <c>aggregate</c> asked.</summary>
    public const string MergedRows = "merged-rows";

    /// <summary>Nodes that never have a value were left out.</summary>
    public const string EmptyNodes = "empty-nodes";

    /// <summary>Columns that have coordinates and no values were taken as sites.</summary>
    public const string TakenAsSites = "taken-as-sites";

    /// <summary>A node has too few values for its gaps to be filled.</summary>
    public const string FewValues = "few-values";

    /// <summary>A node was seen for under half of the period, so the rest is inferred.</summary>
    public const string ShortRecords = "short-records";

    /// <summary>A node was never seen in some months or hours, so nothing is known of it then.</summary>
    public const string UnseenSeason = "unseen-season";

    /// <summary>The search for the missing values stopped early, so they are rough.</summary>
    public const string GapsNotConverged = "gaps-not-converged";

    // Tables

    /// <summary>The table has no header, so its nodes are numbered.</summary>
    public const string NoHeader = "no-header";

    /// <summary>A first row that could be read either way was taken as the header, or as data.</summary>
    public const string AssumedHeader = "assumed-header";

    /// <summary>Text above or below the table was passed over.</summary>
    public const string SkippedLines = "skipped-lines";

    /// <summary>Empty rows in a table with no times were passed over.</summary>
    public const string EmptyRows = "empty-rows";

    /// <summary>Columns that are no nodes, such as codes or parts of the date, were left out.</summary>
    public const string IgnoredColumns = "ignored-columns";

    /// <summary>A point or a comma was read as grouping thousands.</summary>
    public const string ThousandsSeparator = "thousands-separator";

    /// <summary>Files in a folder that hold no series were left out.</summary>
    public const string SkippedFiles = "skipped-files";

    // Times

    /// <summary>Columns with no telling headings were taken as the parts of the time.</summary>
    public const string AssumedTime = "assumed-time";

    /// <summary>Hours that pass midnight, or months that pass New Year, were given the date that this implies.</summary>
    public const string CarriedTimes = "carried-times";

    /// <summary>The times were found in the headings.</summary>
    public const string TimesAcross = "times-across";

    /// <summary>So many working days have no row that the rows were taken as evenly spaced.</summary>
    public const string RowByRow = "row-by-row";

    /// <summary>The column of dates holds plain numbers, which only order the rows.</summary>
    public const string NoTimestamps = "no-timestamps";

    /// <summary>The times' offsets fit no one zone, so days follow UTC.</summary>
    public const string DaysInUtc = "days-in-utc";

    /// <summary>Files at different steps were gathered onto the longest.</summary>
    public const string MixedSteps = "mixed-steps";

    /// <summary>A climate model's years of 360 or 366 days were spread over real ones.</summary>
    public const string ModelCalendar = "model-calendar";

    /// <summary>Months from different years were read as one year.</summary>
    public const string TypicalYear = "typical-year";

    // The graph

    /// <summary>Two columns with no telling headings were taken as the ends of each edge.</summary>
    public const string AssumedEnds = "assumed-ends";

    /// <summary>The graph and the data share no names, and were joined by their order.</summary>
    public const string JoinedByPosition = "joined-by-position";

    /// <summary>Names were joined although their capitals differ.</summary>
    public const string JoinedIgnoringCase = "joined-ignoring-case";

    /// <summary>An attribute whose numbers match the series' columns was taken as the nodes' names.</summary>
    public const string NamedByAttribute = "named-by-attribute";

    /// <summary>Some nodes have no neighbours.</summary>
    public const string IsolatedNodes = "isolated-nodes";

    /// <summary>A graph was made from coordinates, by the rule that the message gives.</summary>
    public const string ChosenGraph = "chosen-graph";

    /// <summary>A distance of 0 was taken to mean no link.</summary>
    public const string ZeroDistance = "zero-distance";

    /// <summary>Columns x and y were taken as places in a plane, but could be degrees.</summary>
    public const string LooksLikeDegrees = "looks-like-degrees";

    // Seasons and levels

    /// <summary>A season was found with no timestamps to confirm it, and is used.</summary>
    public const string PeriodSuggested = "period-suggested";

    /// <summary>The series is too short to rule out a season.</summary>
    public const string SeasonNotTested = "season-not-tested";

    /// <summary>Gaps hide so much of a stretch that its season is not settled.</summary>
    public const string SeasonNotConverged = "season-not-converged";

    /// <summary>A cycle is left in the series, and distorts the memory.</summary>
    public const string Seasonality = "seasonality";

    /// <summary>A node's level or spread changed for good. The message says what was done about it.</summary>
    public const string RegimeChange = "regime-change";

    /// <summary>The series has a trend, and generated records have none.</summary>
    public const string TrendNotKept = "trend-not-kept";

    // A fit

    /// <summary>An estimate is at the end of its range, so the data do not determine it.</summary>
    public const string AtBound = "at-bound";

    /// <summary>The memory is as long as the model allows, or the series is not stationary.</summary>
    public const string AlphaAtOne = "alpha-at-one";

    /// <summary>The network effect is as strong as the model allows.</summary>
    public const string CAtBound = "c-at-bound";

    /// <summary>The mixing is in the limit where memory is short, so α means little.</summary>
    public const string OuLimit = "ou-limit";

    /// <summary>The data show no measurement noise.</summary>
    public const string NoNoise = "no-noise";

    /// <summary>The graph has no edges, so c is held at 0.</summary>
    public const string NoEdges = "no-edges";

    /// <summary>Very different values of a parameter fit equally well.</summary>
    public const string NotIdentified = "not-identified";

    /// <summary>The search ended before it found a minimum.</summary>
    public const string IterationLimit = "iteration-limit";

    /// <summary>The data depend on their past in a way that the family misses.</summary>
    public const string PoorFit = "poor-fit";

    /// <summary>The series has almost no slow variation.</summary>
    public const string LooksDifferenced = "looks-differenced";

    /// <summary>The series wanders as a random walk does.</summary>
    public const string LooksLikeRandomWalk = "looks-like-random-walk";

    /// <summary>The series has no memory to estimate.</summary>
    public const string LooksLikeWhiteNoise = "looks-like-white-noise";

    /// <summary>With the rate estimated too, α falls on the other side of 2.</summary>
    public const string MemoryDependsOnRate = "memory-depends-on-rate";

    /// <summary>There are too few rows to estimate d.</summary>
    public const string TooShortForD = "too-short-for-d";

    /// <summary>The nodes differ so much in size that the largest dominate.</summary>
    public const string UnequalScales = "unequal-scales";

    /// <summary>A node is a sum of others, and distorts c.</summary>
    public const string CollinearColumns = "collinear-columns";

    /// <summary>The fit rests partly on draws of the gaps.</summary>
    public const string GapsFilled = "gaps-filled";

    /// <summary>The estimated Lévy covariance has a negative eigenvalue.</summary>
    public const string LevyCovarianceIndefinite = "levy-covariance-indefinite";

    /// <summary>Mending such a covariance changed it much.</summary>
    public const string LevyCovarianceRepaired = "levy-covariance-repaired";

    // The paper's estimator, and GMM

    /// <summary>The estimator sees the graph only through its spectral radius.</summary>
    public const string GraphOnlyThroughRadius = "graph-only-through-radius";

    /// <summary>Its positive c is no evidence of one.</summary>
    public const string PositiveC = "positive-c";

    /// <summary>The eigenvalues do not fix c, so it came from the whole matrices.</summary>
    public const string CFromMatrices = "c-from-matrices";

    /// <summary>Noise raises the largest eigenvalue, which makes the memory look longer.</summary>
    public const string EigenvalueBias = "eigenvalue-bias";

    /// <summary>Lags with no real eigenvalue were left out.</summary>
    public const string LagsLeftOut = "lags-left-out";

    /// <summary>Shrinkage biases the eigenvalues.</summary>
    public const string Shrinkage = "shrinkage";

    /// <summary>There are too few rows for GMM's efficient weight.</summary>
    public const string SimplerWeight = "simpler-weight";

    /// <summary>With α at most 2, GMM on levels has no intervals.</summary>
    public const string NoAsymptoticIntervals = "no-asymptotic-intervals";

    /// <summary>With α at most 3, its intervals may be too short.</summary>
    public const string NormalLimitUnproven = "normal-limit-unproven";

    // Studies and the bootstrap

    /// <summary>Some runs failed, and are left out.</summary>
    public const string FailedRuns = "failed-runs";

    /// <summary>Some runs ended at a bound or did not converge, and are included.</summary>
    public const string DoubtfulRuns = "doubtful-runs";

    // Covariates and holidays

    /// <summary>Values with no covariate are treated as gaps.</summary>
    public const string CovariateGaps = "covariate-gaps";

    /// <summary>A covariate goes beyond its values in training.</summary>
    public const string CovariateBeyondRange = "covariate-beyond-range";

    /// <summary>A backtest used the covariates' real future values.</summary>
    public const string CovariatesTakenAsKnown = "covariates-taken-as-known";

    /// <summary>Quick and slow changes in a covariate have different effects.</summary>
    public const string EffectDependsOnSpeed = "effect-depends-on-speed";

    /// <summary>No process fits what the covariates leave, so their effects are those of plain least squares.</summary>
    public const string ResidualMemoryUnknown = "residual-memory-unknown";

    /// <summary>The list of holidays starts over a year after the series.</summary>
    public const string HolidaysStart = "holidays-start";

    /// <summary>A file of holidays could be read in two ways. The message says which was taken.</summary>
    public const string AssumedDates = "assumed-dates";

    // Forecasts and backtests

    /// <summary>A node's latest values are missing, so it is forecast from further back.</summary>
    public const string LatestRowsMissing = "latest-rows-missing";

    /// <summary>A last value is far beyond its node's past. It counts in full only for that node's own forecast.</summary>
    public const string UnjudgedValues = "unjudged-values";

    /// <summary>A node has no value in the data, and is forecast from the others.</summary>
    public const string NodeWithoutValues = "node-without-values";

    /// <summary>The data have a node that the model lacks.</summary>
    public const string NodeNotInModel = "node-not-in-model";

    /// <summary>Too few past rows were given.</summary>
    public const string ShortHistory = "short-history";

    /// <summary>The data do not say where in the day or year they start, so intervals are those of an average row.</summary>
    public const string PlaceUnknown = "place-unknown";

    /// <summary>The horizon is longer than any at which errors were measured.</summary>
    public const string FewPastErrors = "few-past-errors";

    /// <summary>Over nine in ten forecasts in training erred on one side.</summary>
    public const string OneSidedErrors = "one-sided-errors";

    /// <summary>A trend that was removed is held at a value from long ago.</summary>
    public const string StaleTrend = "stale-trend";

    /// <summary>Many of the latest data lie outside <c>min</c> and <c>max</c>, at which the forecast is cut off as was asked.</summary>
    public const string OutsideBounds = "outside-bounds";

    /// <summary>Intervals pass 0 or 1, and the data never do.</summary>
    public const string BeyondRange = "beyond-range";

    /// <summary>Some values or nodes could not be scored.</summary>
    public const string ValuesNotScored = "values-not-scored";

    /// <summary>A baseline could not be fitted, and is left out.</summary>
    public const string NoBaseline = "no-baseline";

    // The long run

    /// <summary>The span is over a third of the record.</summary>
    public const string LongSpan = "long-span";

    /// <summary>The span is too long to backtest.</summary>
    public const string OutlookNotScored = "outlook-not-scored";

    /// <summary>The record cannot show how years differ.</summary>
    public const string RecordUnderTwoYears = "record-under-two-years";

    /// <summary>The record is too short or too coarse for lows.</summary>
    public const string NoLows = "no-lows";

    /// <summary>A node has no storage, since its mean is not above 0 or it has unseen seasons.</summary>
    public const string NoStorage = "no-storage";

    /// <summary>After its losses a store takes in less than it gives, so its size grows with the length of the records.</summary>
    public const string NeverRefills = "never-refills";

    // The output folder

    /// <summary>A file that was in the way was kept under another name.</summary>
    public const string FileKept = "file-kept";

    /// <summary>Files from the previous run are still in the folder.</summary>
    public const string EarlierFiles = "earlier-files";
}
