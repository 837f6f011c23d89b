META
key;value
rule: greedy
budget;1.200,5
vote_type;ordinal
ballot_kind;order
voter_weights;1
min_project_score_threshold;2
categories;art,café
budget_per_category;5,6
PROJECTS
project_id;cost;name;category;selected
1.0;1.500;"A ""b"";
c";art;1
2.0;0.018000000000000002;'=x;café,art;0
VOTES
voter_id;vote;ranks;weight
1;2, 1;1,1;0,5
2;;;1e1
