# Scores a plan here, or on workers in shares of whole chromosomes. The tables behind `score` are
# those of the whole genome either way, so the scores are the same.
score_plan <- function(plan, score, threads) {
  if (!works_in_shares()) {
    return(with_job("Scanning", threads, function(job) score(plan, job)))
  }
  chromosomes <- plan$chromosomes
  tested <- which(chromosomes$tests > 0)
  weights <- as.double(chromosomes$sites[tested]) + chromosomes$tests[tested]
  shares <- lapply(balanced_runs(weights), function(run) tested[run])
  names <- vapply(shares, function(share) some_of(chromosomes$chrom[share]), "")
  share <- function(i) plan_share(plan, shares[[i]])
  join_parts(map_shares("Scanning", names, share, score, threads))
}

# The plan of the chromosomes numbered `kept`, with nothing of the others.
plan_share <- function(plan, kept) {
  whole <- plan$chromosomes
  part <- lapply(whole, `[`, kept)
  plan$sites <- lapply(plan$sites, `[`, sequence(part$sites, part$first))
  if (!is.null(plan$test_pos)) {
    tests <- sequence(part$tests, cumsum(whole$tests)[kept] - part$tests + 1L)
    plan$test_pos <- plan$test_pos[tests]
    plan$test_genetic <- plan$test_genetic[tests]
  }
  part$first <- cumsum(part$sites) - part$sites + 1L
  plan$chromosomes <- part
  plan
}
