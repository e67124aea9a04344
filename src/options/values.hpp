#pragma once

#include <string>
#include <vector>

#include "formula/given_option.hpp"
#include "options/value_rule.hpp"

// The forms of a value that CLI11 does not know. Each function refuses what it cannot read.
namespace fvfeec {

/// As in "above 0"; empty if every number will do.
std::string describe(const Range& range);
/// As in "imex|theta", without the empty words.
std::string alternatives(std::vector<std::string> words);

/// The items of a list: expressions between commas, or plain numbers between spaces.
std::vector<std::string> split_numbers(const GivenOption& option);
/// In lower case and ASCII, as words are compared.
std::string as_keyword(const std::string& word);
/// Whether the value is the word "off".
bool is_off(const GivenOption& option);
/// With a leading ~ expanded, as a shell would have done.
std::string read_path(const GivenOption& option);
/// Seconds, from HH:MM:SS or SLURM's D-HH:MM:SS.
double read_duration(const GivenOption& option);

/// The shortest texts that give the same values back.
std::string write_number(double number);
std::string write_numbers(const std::vector<double>& numbers);
std::string write_duration(double seconds);

}  // namespace fvfeec
