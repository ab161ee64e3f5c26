# Warnings of the faults in a data set that look like balancing selection.

warn_of_artefacts <- function(sites, found, rules, known) {
  warn_of_mismatches(found)
  warn_of_cut_spectrum(found)
  if (rules$substitutions) {
    fixed <- sites$derived == sites$n
    warn_of_stretches(sites, fixed, found$sizes)
  }
  if (is.null(known$outgroup)) {
    return(invisible())
  }
  if (!rules$substitutions) {
    warn(c(
      "The sites have no substitutions: a FASTA outgroup alone cannot show those without a record.",
      i = "Give {.fn read_outgroup} the ingroup's {.arg reference}."
    ))
  } else if (known$outgroup$format == "table" && is.null(known$mask)) {
    warn(c(
      "A table of differences does not say where the outgroup is aligned, so all of it is assumed.",
      i = "Give a {.arg mask}: polymorphisms where no substitution could be seen make false peaks."
    ))
  }
}

# In another build three bases in four differ; in the right one, almost none.
warn_of_mismatches <- function(found) {
  mismatches <- found$dropped[["mismatch"]]
  if (mismatches >= 3 && mismatches > 0.05 * found$compared) {
    warn(c(
      "REF differs from the ingroup's base in the outgroup's file at {commas(mismatches)} of
       {counted(max(found$compared, mismatches), 'site')}.",
      i = "The two are probably on different genome builds. If so, the sites left are wrong too."
    ))
  }
}

warn_of_cut_spectrum <- function(found) {
  expected <- found$polymorphisms / harmonic(max(found$most_called, 2) - 1)
  if (lacks_singletons(found$singletons, expected)) {
    warn(c(
      "The VCF seems to be filtered by frequency: {commas(found$singletons)} of its
       {counted(found$polymorphisms, 'SNP')} are singletons, and the rarest allele is at
       {signif(100 * found$rarest, 2)}%.",
      i = cut_off_advice
    ))
  }
}

# Runs of one kind of site, too long to be chance even where diversity is far from its average.
warn_of_stretches <- function(sites, fixed, sizes) {
  ends <- sort(unique(c(which(fixed[-1] != fixed[-length(fixed)]), cumsum(sizes[sizes > 0]))))
  run <- diff(c(0, ends))
  share <- mean(fixed)
  bare <- which(!fixed[ends] & run >= min(max(50, 20 / share), 1000))
  if (length(bare)) {
    warn(c(
      "Polymorphisms but no substitutions fill {length(bare)} long stretch{?es}.
       The longest is {longest_run(sites, ends[bare], run[bare])}.",
      i = "A gap in the outgroup or a collapsed paralog does this, and scores as balancing
           selection. Look before you trust a peak there."
    ))
  }
  empty <- which(fixed[ends] & run >= 1000)
  if (sum(run[empty]) > 0.1 * length(fixed)) {
    warn(c(
      "{round(100 * sum(run[empty]) / length(fixed))}% of the sites lie in long stretches of
       substitutions alone. The longest is {longest_run(sites, ends[empty], run[empty])}.",
      i = "If the VCF does not cover these, leave them out with {.arg region} or {.arg mask}: they
           distort the background."
    ))
  }
}

# The place of the longest of some runs of sites, given by their last rows and their lengths.
longest_run <- function(sites, ends, lengths) {
  last <- ends[which.max(lengths)]
  sprintf(
    "%s:%s-%s, with %s", sites$chrom[last], commas(sites$pos[last - max(lengths) + 1]),
    commas(sites$pos[last]), counted(max(lengths), "site")
  )
}
